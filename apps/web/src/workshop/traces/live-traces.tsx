'use client';

import type { TraceList } from '@spanlab/receiver/protocol';
import { useState, type ReactNode } from 'react';
import { ClockTime } from '@/formats/clock-time';
import { countOf } from '@/formats/figures';
import { Empty } from '@/shell/placeholders';
import { LiveStatus, SearchForm, TextAndService } from '@/workshop/live/controls';
import { useSearch, useView } from '@/workshop/live/use-view';
import { queryOf, VIEWS } from '@/workshop/live/views';
import { TraceTable } from './trace-table';

export function LiveTraces(): ReactNode {
  const { search, settled, change } = useSearch(VIEWS.traces.fields);
  const [live, setLive] = useState(true);
  const viewed = useView<TraceList>('traces', settled, live ? 2000 : null);
  const { route, fromMs, toMs } = search;
  const traces = viewed.value?.traces;
  return (
    <div className="card stack">
      <SearchForm>
        <TextAndService hint="A name, attribute, log line or trace id" search={search} onChange={change} />
        <label>
          At least, in ms
          <input
            type="number"
            min={0}
            step="any"
            value={search.minDurationMs}
            onChange={({ target }) => change({ minDurationMs: target.value })}
          />
        </label>
        <label className="check">
          <input
            type="checkbox"
            checked={search.error === 'true'}
            onChange={({ target }) => change({ error: target.checked ? 'true' : '' })}
          />
          Errors only
        </label>
      </SearchForm>
      {(route || fromMs || toMs) && (
        <p className="cluster">
          <span>
            Only traces{' '}
            {route && (
              <>
                through <code>{route}</code>{' '}
              </>
            )}
            {fromMs && (
              <>
                from <ClockTime at={Number(fromMs)} />{' '}
              </>
            )}
            {toMs && (
              <>
                to <ClockTime at={Number(toMs)} />
              </>
            )}
          </span>
          <button
            type="button"
            className="button small"
            onClick={() => change({ route: '', fromMs: '', toMs: '' })}
          >
            Show all
          </button>
        </p>
      )}
      <LiveStatus subject="the traces" viewed={viewed} live={live} onLive={setLive}>
        {traces &&
          (traces.length === VIEWS.traces.limit
            ? `The newest ${traces.length}`
            : countOf(traces.length, 'trace'))}
      </LiveStatus>
      {traces && traces.length > 0 && <TraceTable traces={traces} />}
      {traces?.length === 0 &&
        (queryOf(settled) ? (
          <Empty title="No trace matches">
            {toMs
              ? 'The inspector keeps only the newest traces.'
              : 'Loosen the search, or wait: the list is live.'}
          </Empty>
        ) : (
          <Empty title="No traces yet">
            Open <a href="/leaderboard">the leaderboard</a>, and its trace will show here.
          </Empty>
        ))}
    </div>
  );
}
