import type { TraceSummary } from '@spanlab/receiver/protocol';
import type { ReactNode } from 'react';
import { ClockTime } from '@/formats/clock-time';
import { countOf, formatCount, formatDuration } from '@/formats/figures';
import { ServiceName } from '@/workshop/waterfall/service-name';
import { SimulatedTag } from '@/shell/simulated';
import { LiveLink } from '@/workshop/live/source';

export function TraceTable({ traces }: { traces: TraceSummary[] }): ReactNode {
  const longest = Math.max(1, ...traces.map(({ durationMs }) => durationMs));
  return (
    <table className="trace-table" aria-label="Traces, newest first">
      <thead>
        <tr>
          <th scope="col">Trace</th>
          <th scope="col" className="wide-only">
            Services
          </th>
          <th scope="col" className="number wide-only">
            Spans
          </th>
          <th scope="col" className="number">
            Took
          </th>
          <th scope="col" className="number wide-only">
            Started
          </th>
        </tr>
      </thead>
      <tbody>
        {traces.map(({ traceId, name, services, spanCount, errorCount, durationMs, startMs }) => (
          <tr key={traceId}>
            <th scope="row">
              <span className="cluster tight">
                <LiveLink to={`/traces/${traceId}`}>
                  <bdi>{name || 'Unnamed'}</bdi>
                </LiveLink>
                {errorCount > 0 && <span className="tag bad">{countOf(errorCount, 'error')}</span>}
                {services.includes('partners') && <SimulatedTag />}
              </span>
            </th>
            <td className="wide-only">
              <span className="cluster small muted">
                {services.toSorted().map((service) => (
                  <ServiceName key={service} service={service} />
                ))}
              </span>
            </td>
            <td className="number wide-only">{formatCount(spanCount)}</td>
            <td className="number">
              <span className="took">
                <span className="meter wide-only">
                  <span style={{ width: `${(durationMs / longest) * 100}%` }} />
                </span>
                <span>{formatDuration(durationMs)}</span>
              </span>
            </td>
            <td className="number muted wide-only">
              <ClockTime at={startMs} />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
