import type { ErrorGroup } from '@spanlab/receiver/protocol';
import type { ReactNode } from 'react';
import { ClockTime } from '@/formats/clock-time';
import { countOf, formatCount } from '@/formats/figures';
import { ServiceName } from '@/workshop/waterfall/service-name';
import { LiveLink } from '@/workshop/live/source';

const SOURCES = { span: 'failed span', report: 'Sentry report', log: 'log line' };

function Occurrence({ trace }: { trace: ErrorGroup['traces'][number] }): ReactNode {
  const { traceId, name, timeMs, errors, errorCount } = trace;
  return (
    <li>
      <p className="cluster">
        {traceId ? (
          <LiveLink to={`/traces/${encodeURIComponent(traceId)}`}>
            <bdi>{name || `Trace ${traceId.slice(0, 7)}`}</bdi>
          </LiveLink>
        ) : (
          <strong>Outside any trace</strong>
        )}
        <span className="muted small">
          <ClockTime at={timeMs} /> · {countOf(errorCount, 'error')}
        </span>
      </p>
      <ol className="records">
        {errors.map(({ source, service, name, type, message, isCause }, index) => (
          <li key={index}>
            <span className={isCause ? 'tag bad' : 'tag'}>{SOURCES[source]}</span>
            <span className="muted">
              <ServiceName service={service} />
            </span>
            <p className="record-body">
              {isCause && <strong>Cause: </strong>}
              <bdi>{[...new Set([name, type, message])].filter(Boolean).join(' · ')}</bdi>
            </p>
          </li>
        ))}
        {errorCount > errors.length && <li className="muted">The trace’s page has the rest.</li>}
      </ol>
    </li>
  );
}

export function ErrorCause({ group }: { group: ErrorGroup }): ReactNode {
  const { service, type, message, stack, count, lastMs, traces } = group;
  return (
    <li>
      <details>
        <summary>
          <span className="tag bad">{formatCount(count)}×</span>
          <bdi className="cause">
            {type && <strong>{type} </strong>}
            {message}
          </bdi>
          <span className="cluster muted small">
            <ServiceName service={service} />
            <span>
              last at <ClockTime at={lastMs} />
            </span>
          </span>
        </summary>
        <div className="stack">
          {stack && <pre className="stack-trace">{stack}</pre>}
          {count > traces.length && <p className="muted small">The newest {traces.length}:</p>}
          <ol className="occurrences" aria-label="Its traces">
            {traces.map((trace, index) => (
              <Occurrence key={trace.traceId ?? index} trace={trace} />
            ))}
          </ol>
        </div>
      </details>
    </li>
  );
}
