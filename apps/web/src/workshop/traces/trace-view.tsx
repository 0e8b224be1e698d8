import type { TraceDetail } from '@spanlab/receiver/protocol';
import { useMemo, useRef, useState, type ReactNode } from 'react';
import { FindingList } from '@/workshop/findings/finding-list';
import { useSpansAtFault } from '@/workshop/findings/use-spans-at-fault';
import { Legend } from '@/workshop/waterfall/legend';
import { RowDetails } from '@/workshop/waterfall/row-details';
import type { Scale } from '@/workshop/waterfall/scale';
import { useOutline } from '@/workshop/waterfall/use-outline';
import { Waterfall } from '@/workshop/waterfall/waterfall';
import { SpanFinder } from './span-finder';
import { TimeShares } from './time-shares';
import { errorEntries, logEntries, TraceRecords } from './trace-records';

export function TraceView({
  trace: { summary, spans, logs, errors, findings },
}: {
  trace: TraceDetail;
}): ReactNode {
  const outline = useOutline(spans);
  const atFault = useSpansAtFault(spans, findings);
  const [zoom, setZoom] = useState<Scale>();
  const timeline = useRef<HTMLElement>(null);
  const failures = useMemo(() => errorEntries(spans, errors), [spans, errors]);
  const lines = useMemo(() => logEntries(logs), [logs]);
  const selected = outline.rows[outline.selectedIndex];

  function show(spanId: string): void {
    outline.reveal(spanId);
    timeline.current?.querySelector<HTMLElement>('[role=tree]')?.focus();
  }

  return (
    <>
      {findings.length > 0 && <FindingList findings={findings} drawn={atFault} onShow={show} linksToLabs />}
      {spans.length > 0 && (
        <section ref={timeline} className="card timeline" aria-label="Waterfall">
          <div className="stack">
            <div className="spread">
              <div className="cluster">
                <h2>Waterfall</h2>
                {zoom && (
                  <button type="button" className="button small" onClick={() => setZoom(undefined)}>
                    Zoom out
                  </button>
                )}
              </div>
              <SpanFinder outline={outline} />
            </div>
            <Waterfall
              label="Spans"
              outline={outline}
              scale={zoom ?? outline.tree}
              traceId={summary.traceId}
              atFault={atFault}
              ticks={6}
            />
            <Legend spans={spans} />
          </div>
          {selected ? (
            <RowDetails outline={outline}>
              <button type="button" className="button small" onClick={() => setZoom(selected)}>
                Zoom in
              </button>
            </RowDetails>
          ) : (
            <TimeShares tree={outline.tree} onShow={show} />
          )}
        </section>
      )}
      {failures.length > 0 && (
        <TraceRecords title="Errors" entries={failures} traceStartMs={summary.startMs} onShow={show} />
      )}
      <TraceRecords title="Logs" entries={lines} traceStartMs={summary.startMs} onShow={show} />
    </>
  );
}
