import type { TraceTree } from '@spanlab/doctor/trace';
import { useMemo, type ReactNode } from 'react';
import { formatDuration } from '@/formats/figures';
import { criticalSegments } from '@/workshop/waterfall/critical';
import { ServiceName, serviceStyle } from '@/workshop/waterfall/service-name';
import { SimulatedTag } from '@/shell/simulated';
import { isSimulated } from '@/workshop/waterfall/simulated';

const SHOWN = 6;

/** The critical path, summed over the spans of one name and service. */
export function TimeShares({
  tree,
  onShow,
}: {
  tree: TraceTree;
  onShow: (spanId: string) => void;
}): ReactNode {
  const shares = useMemo(() => {
    const segments = criticalSegments(tree);
    const onPath = tree.nodes.map(({ span }) => span).filter(({ spanId }) => segments.has(spanId));
    return [...Map.groupBy(onPath, ({ service, name }) => `${service}\n${name}`).values()]
      .flatMap((spans) => {
        const own = spans.flatMap(({ spanId }) => segments.get(spanId) ?? []);
        return spans
          .slice(0, 1)
          .map((span) => ({ span, ms: own.reduce((sum, part) => sum + part.durationMs, 0) }));
      })
      .sort((a, b) => b.ms - a.ms);
  }, [tree]);
  const totalMs = shares.reduce((sum, { ms }) => sum + ms, 0);

  return (
    <div className="stack">
      <h3>Where the time went</h3>
      <ol className="time-shares" aria-label="Critical path">
        {shares.slice(0, SHOWN).map(({ span, ms }) => (
          <li key={span.spanId} style={serviceStyle(span.service)}>
            <button type="button" onClick={() => onShow(span.spanId)}>
              <bdi>{span.name}</bdi>
              <strong>{formatDuration(ms)}</strong>
              <span className="meter">
                <span style={{ width: `${(ms / totalMs) * 100}%` }} />
              </span>
              <span className="muted">
                <ServiceName service={span.service} /> {isSimulated(span) && <SimulatedTag />}
              </span>
              <span className="muted">{Math.round((ms / totalMs) * 100)}%</span>
            </button>
          </li>
        ))}
      </ol>
      <p className="muted small">
        These are on the critical path: only work there makes the request wait. Select any span for its
        attributes.
      </p>
    </div>
  );
}
