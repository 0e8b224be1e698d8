'use client';

import type { ServiceList, TraceList } from '@spanlab/receiver/protocol';
import { useSearchParams } from 'next/navigation';
import { useEffect, useState, type ReactNode } from 'react';
import { countOf } from '@/formats/figures';
import { ProblemNotice } from '@/problems/problem-notice';
import { usePolling } from '@/requests/use-polling';
import { Empty, Skeleton } from '@/shell/placeholders';
import { LIST_LENGTH, queryOf, searchFrom } from './search';
import { SearchForm } from './search-form';
import { TraceTable } from './trace-table';

const TYPING_PAUSE_MS = 250;
const often = (): number => 2000;
const seldom = (): number => 15_000;
const once = (): null => null;

export function LiveTraces(): ReactNode {
  const [search, setSearch] = useState(searchFrom(useSearchParams()));
  const [query, setQuery] = useState(queryOf(search));
  const [live, setLive] = useState(true);
  const { value, problem } = usePolling<TraceList>(`/api/workshop/traces?${query}`, live ? often : once);
  const known = usePolling<ServiceList>('/api/workshop/services', seldom);

  useEffect(() => {
    const timer = setTimeout(() => {
      const typed = queryOf(search);
      setQuery(typed);
      history.replaceState(null, '', typed ? `?${typed}` : location.pathname);
    }, TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [search]);

  const count = value?.traces.length;
  return (
    <div className="card stack">
      <SearchForm
        search={search}
        services={known.value?.services.map(({ name }) => name) ?? []}
        onChange={setSearch}
      />
      <div className="spread">
        <p className="cluster">
          <span className={live && !problem ? 'tag good live' : 'tag'}>
            {problem ? 'Not updating' : live ? 'Live' : 'Paused'}
          </span>
          {count !== undefined && (
            <span className="muted small">
              {count === LIST_LENGTH ? `The newest ${count}` : countOf(count, 'trace')}
            </span>
          )}
        </p>
        <button type="button" className="button small" onClick={() => setLive(!live)}>
          {live ? 'Pause' : 'Resume'}
        </button>
      </div>
      {problem && <ProblemNotice problem={problem} />}
      {!value && !problem && <Skeleton label="Loading the traces" count={8} />}
      {value && count !== 0 && <TraceTable traces={value.traces} />}
      {count === 0 && query && (
        <Empty title="No trace matches">Loosen the search, or wait: the list is live.</Empty>
      )}
      {count === 0 && !query && (
        <Empty title="No traces yet">
          Open <a href="/leaderboard">the leaderboard</a>, and its trace will show here.
        </Empty>
      )}
    </div>
  );
}
