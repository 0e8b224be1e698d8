import type { TraceDetail } from '@spanlab/receiver/protocol';
import type { ReactNode } from 'react';
import { ClockTime } from '@/formats/clock-time';
import { countOf, formatDuration } from '@/formats/figures';
import { OutsideLinks } from '@/shell/outside-links';
import { SimulatedTag } from '@/shell/simulated';
import { isSimulated } from '@/workshop/waterfall/simulated';
import { useSource } from '@/workshop/live/source';
import { backendLinks, type Backends } from './backend-links';

export function TraceHeading({
  trace: { summary, spans },
  backends,
}: {
  trace: TraceDetail;
  backends: Backends;
}): ReactNode {
  const { traceId, name, status, durationMs, spanCount, services, errorCount, startMs, partial } = summary;
  const { api } = useSource();
  return (
    <div className="spread">
      <div className="page-heading">
        <h1>
          <bdi>{name || 'Unnamed trace'}</bdi>
        </h1>
        <p className="cluster">
          <strong className="trace-time">{formatDuration(durationMs)}</strong>
          {spans.some(isSimulated) && <SimulatedTag />}
          {status !== undefined && (
            <span className={status >= 400 ? 'tag bad' : 'tag good'}>HTTP {status}</span>
          )}
          {errorCount > 0 && <span className="tag bad">{countOf(errorCount, 'error')}</span>}
          {partial && <span className="tag warning">incomplete: the inspector kept only a part</span>}
          <span>
            {countOf(spanCount, 'span')} from {countOf(services.length, 'service')}
          </span>
          <ClockTime at={startMs} />
          <code className="trace-id">{traceId}</code>
        </p>
      </div>
      <div className="cluster tight">
        <OutsideLinks links={backendLinks(backends, summary)} />
        <a className="button" href={`${api}/traces/${traceId}/download`} download>
          Download
        </a>
      </div>
    </div>
  );
}
