'use client';

import type { LogRecord } from '@spanlab/doctor/trace';
import type { LogList } from '@spanlab/receiver/protocol';
import { useState, type ReactNode } from 'react';
import { ClockTime } from '@/formats/clock-time';
import { countOf } from '@/formats/figures';
import { Empty } from '@/shell/placeholders';
import { Choice, LiveStatus, SearchForm, TextAndService, TextField } from '@/workshop/live/controls';
import { useSearch, useView } from '@/workshop/live/use-view';
import { queryOf, VIEWS } from '@/workshop/live/views';
import { logEntries, RecordParts } from '@/workshop/traces/trace-records';
import { LiveLink } from '@/workshop/live/source';

function LogLines({ logs }: { logs: LogRecord[] }): ReactNode {
  const lines = logs.toSorted((a, b) => b.timeMs - a.timeMs);
  // A line keeps its key as newer ones arrive, so one that the reader has opened stays open.
  const seen = new Map<string, number>();
  const keyOf = ({ timeMs, spanId, body }: LogRecord): string => {
    const key = `${timeMs} ${spanId} ${body.slice(0, 40)}`;
    seen.set(key, (seen.get(key) ?? 0) + 1);
    return `${key} ${seen.get(key)}`;
  };
  return (
    <ol className="records" aria-label="Log lines, newest first">
      {logEntries(lines).map((line) => (
        <li key={keyOf(line)}>
          <span className="muted clock">
            <ClockTime at={line.timeMs} />
          </span>
          <RecordParts entry={line} />
          {line.traceId && (
            <LiveLink to={`/traces/${encodeURIComponent(line.traceId)}`}>
              Trace {line.traceId.slice(0, 7)}
            </LiveLink>
          )}
        </li>
      ))}
    </ol>
  );
}

export function LiveLogs(): ReactNode {
  const { search, settled, change } = useSearch(VIEWS.logs.fields);
  const [live, setLive] = useState(true);
  const viewed = useView<LogList>('logs', settled, live ? 2000 : null);
  const logs = viewed.value?.logs;
  return (
    <div className="card stack">
      <SearchForm>
        <TextAndService hint="A word or a field’s value" search={search} onChange={change} />
        <Choice
          label="Level"
          unset="Any"
          options={['debug', 'info', 'warn', 'error']}
          labelOf={(level) => `${level} and above`}
          value={search.level}
          onChange={(level) => change({ level })}
        />
        <TextField
          label="Trace"
          hint="An id, or its start"
          value={search.traceId}
          onChange={(traceId) => change({ traceId })}
        />
      </SearchForm>
      <LiveStatus subject="the logs" viewed={viewed} live={live} onLive={setLive}>
        {logs &&
          (logs.length === VIEWS.logs.limit ? `The newest ${logs.length}` : countOf(logs.length, 'line'))}
      </LiveStatus>
      {logs && logs.length > 0 && <LogLines logs={logs} />}
      {logs?.length === 0 &&
        (queryOf(settled) ? (
          <Empty title="No line matches">Loosen the search, or wait: the list is live.</Empty>
        ) : (
          <Empty title="No log lines yet">
            Buy something in <a href="/shop">the shop</a>, and its lines will show here.
          </Empty>
        ))}
    </div>
  );
}
