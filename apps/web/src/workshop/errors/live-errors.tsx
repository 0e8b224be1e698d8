'use client';

import type { ErrorGroups } from '@spanlab/receiver/protocol';
import { useState, type ReactNode } from 'react';
import { countOf } from '@/formats/figures';
import { Empty } from '@/shell/placeholders';
import { LiveStatus, SearchForm, TextAndService } from '@/workshop/live/controls';
import { useSearch, useView } from '@/workshop/live/use-view';
import { queryOf, VIEWS } from '@/workshop/live/views';
import { ErrorCause } from './error-cause';

export function LiveErrors(): ReactNode {
  const { search, settled, change } = useSearch(VIEWS.errors.fields);
  const [live, setLive] = useState(true);
  const viewed = useView<ErrorGroups>('errors', settled, live ? 4000 : null);
  const { groups, truncated } = viewed.value ?? {};
  return (
    <div className="card stack">
      <SearchForm>
        <TextAndService hint="A message, a type or a trace id" search={search} onChange={change} />
      </SearchForm>
      <LiveStatus subject="the errors" viewed={viewed} live={live} onLive={setLive}>
        {groups && `${countOf(groups.length, 'cause')}${truncated ? ', among the newest errors' : ''}`}
      </LiveStatus>
      {groups && groups.length > 0 && (
        <ol className="causes" aria-label="Causes, most frequent first">
          {groups.map((group) => (
            <ErrorCause key={group.id} group={group} />
          ))}
        </ol>
      )}
      {groups?.length === 0 &&
        (queryOf(settled) ? (
          <Empty title="No error matches">Loosen the search, or wait: the list is live.</Empty>
        ) : (
          <Empty title="No errors">
            To make one, buy <a href="/items/1">the cheapest item</a> with the coupon <code>WELCOME</code>.
          </Empty>
        ))}
    </div>
  );
}
