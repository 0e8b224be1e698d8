import { observed } from '../metrics/observed.js';
import { overflows } from '../metrics/series.js';
import { warnOnce } from '../notices.js';
import { processWide } from '../process-wide.js';

export type Items = 'spans' | 'logs' | 'metrics';
type Reason = 'queue_full' | 'export_failed' | 'rejected' | 'sampling_buffer_full';

/** What became of the spans, log records or metric points of one batch. */
export interface Outcome {
  accepted: number;
  /** By a collector that took the rest. */
  rejected: number;
  failed: number;
}

export const ITEMS = { traces: 'spans', logs: 'logs', metrics: 'metrics' } as const;
const NOUNS = { spans: 'span', logs: 'log record', metrics: 'metric point' };

const ADVICE = {
  queue_full:
    'the export queue is full. The collector is down or slow, or a burst outran it: OTEL_BSP_MAX_QUEUE_SIZE and OTEL_BLRP_MAX_QUEUE_SIZE size the queues',
  export_failed: 'their export failed',
  rejected: 'the collector rejected them',
  sampling_buffer_full: 'too many were waiting for the outcome of their requests',
};

const tally = processWide('tally', () => {
  const zeros = (): Record<Reason | 'exported', number> => ({
    exported: 0,
    queue_full: 0,
    export_failed: 0,
    rejected: 0,
    sampling_buffer_full: 0,
  });
  return { spans: zeros(), logs: zeros(), metrics: zeros() };
});

export function countOutcome(items: Items, { accepted, rejected, failed }: Outcome): void {
  tally[items].exported += accepted;
  // The sender has told of these, with the collector's reason.
  tally[items].rejected += rejected;
  countDropped(items, 'export_failed', failed);
}

/** For the last export, when no metric will be sent again. */
export function countLost(items: Items, count: number): void {
  tally[items].export_failed += count;
}

export function amount(count: number, items: Items): string {
  return `${count} ${NOUNS[items]}${count === 1 ? '' : 's'}`;
}

export function droppedSoFar(items: Items): number {
  return (Object.keys(ADVICE) as Reason[]).reduce((sum, reason) => sum + tally[items][reason], 0);
}

export function countDropped(items: Items, reason: Reason, count: number): void {
  if (count > 0 && tally[items][reason] === 0) {
    warnOnce(
      `${items} ${reason}`,
      `Dropping ${items}: ${ADVICE[reason]}. The metric telemetry.dropped counts them.`,
    );
  }
  tally[items][reason] += count;
}

/** Publishes the package's own losses. Exported plus dropped is all that was sampled and has left the queue. */
export function observeTally(): void {
  const total = (name: string, unit: string, description: string): ReturnType<typeof observed> =>
    observed('observed counter', `telemetry.${name}`, { unit, description });

  for (const [signal, counts] of Object.entries(tally)) {
    total('exported', '{item}', 'Spans, log records and metric points that a collector accepted').observe(
      (report) => report(counts.exported, { signal }),
    );
    total('dropped', '{item}', 'Spans, log records and metric points that were lost').observe((report) => {
      for (const reason of Object.keys(ADVICE) as Reason[]) report(counts[reason], { signal, reason });
    });
  }
  total(
    'series.overflow',
    '{measurement}',
    'Measurements merged because a metric had too many series',
  ).observe((report) => {
    for (const [metric, { attribute, count }] of overflows) report(count, { metric, attribute });
  });
}
