import type { Span } from '@spanlab/doctor/trace';
import type { ReactNode } from 'react';
import { formatCount, formatDuration } from '@/formats/figures';
import { AttributeList } from './attribute-list';
import type { Row } from './rows';
import { ServiceName } from './service-name';
import { SimulatedTag } from '@/shell/simulated';
import { isSimulated } from '@/workshop/waterfall/simulated';
import { LiveLink } from '@/workshop/live/source';
import type { Outline } from './use-outline';

function figuresOf(
  { isFold, repeats, startMs, durationMs }: Row,
  traceStartMs: number,
): Record<string, string> {
  if (!isFold)
    return { Took: formatDuration(durationMs), 'Started at': formatDuration(startMs - traceStartMs) };
  const durations = repeats.map(({ span }) => span.durationMs).sort((a, b) => a - b);
  return {
    'First to last': formatDuration(durationMs),
    Median: formatDuration(durations[durations.length >> 1] ?? 0),
    Slowest: formatDuration(durations.at(-1) ?? 0),
  };
}

function SpanFacts({ span }: { span: Span }): ReactNode {
  const { spanId, scope, statusMessage, attributes, events, links, resource } = span;
  return (
    <>
      {statusMessage && <p className="notice">{statusMessage}</p>}
      <AttributeList attributes={attributes} />
      {events.map((event, index) => (
        <details key={index} open={event.name === 'exception'}>
          <summary>
            <bdi>{event.name}</bdi>{' '}
            <span className="muted">after {formatDuration(event.timeMs - span.startMs)}</span>
          </summary>
          <AttributeList attributes={event.attributes} />
        </details>
      ))}
      {links.map(({ traceId }, index) => (
        <LiveLink key={index} to={`/traces/${encodeURIComponent(traceId)}`}>
          Linked trace {traceId.slice(0, 7)}
        </LiveLink>
      ))}
      <details>
        <summary>Where it came from</summary>
        <AttributeList
          attributes={{ ...resource, 'span id': spanId, ...(scope && { instrumentation: scope }) }}
        />
      </details>
    </>
  );
}

/** Everything about the selected row. `children` are further buttons. */
export function RowDetails({ outline, children }: { outline: Outline; children?: ReactNode }): ReactNode {
  const row = outline.rows[outline.selectedIndex];
  if (!row) return null;
  const { span } = row.node;
  return (
    <div className="row-details stack" role="group" aria-label="Selected span" tabIndex={0}>
      <h3>
        <bdi>{span.name}</bdi>
        {row.isFold && ` × ${formatCount(row.repeats.length)}`}
      </h3>
      <p className="cluster small">
        <ServiceName service={span.service} />
        <span className="tag">{span.kind}</span>
        {span.status === 'error' && <span className="tag bad">error</span>}
        {isSimulated(span) && <SimulatedTag />}
      </p>
      <dl className="stats">
        {Object.entries(figuresOf(row, outline.tree.startMs)).map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      <p className="cluster tight">
        {row.isFold && (
          <button type="button" className="button small" onClick={() => outline.toggle(row)}>
            {row.expanded ? 'Fold' : 'Unfold'}
          </button>
        )}
        {children}
        <button type="button" className="button small" onClick={() => outline.select(undefined)}>
          Close
        </button>
      </p>
      {row.isFold && <p className="muted small">The first of them:</p>}
      <SpanFacts span={span} />
    </div>
  );
}
