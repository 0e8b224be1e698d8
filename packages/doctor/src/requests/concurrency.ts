import { endOf } from '../trace/tree.js';
import type { Call } from './call.js';
import { CLOCK_STEP_MS } from './rounds.js';

export interface Concurrency {
  /** The most calls that ran at one time. */
  peak: number;
  /** The later calls each started as an earlier one ended, as behind a pool of workers or a semaphore. */
  limited: boolean;
  medianMs: number;
}

/** The share of the later calls that must have waited for a place. */
const QUEUED = 0.7;

/** `calls` are in order of start. */
export function concurrencyOf(calls: readonly Call[]): Concurrency {
  const spans = calls.map((call) => call.node.span);
  const medianMs = Float64Array.from(spans, (span) => span.durationMs).sort()[spans.length >> 1] ?? 0;
  // A worker may start its next call a little before the span of its last one is ended.
  const slackMs = Math.min(Math.max(CLOCK_STEP_MS, medianMs / 20), medianMs / 2);
  const handoverMs = Math.max(2 * CLOCK_STEP_MS, medianMs / 5);
  const ends = Float64Array.from(spans, endOf).sort();
  let [peak, ended, queued] = [1, 0, 0];
  spans.forEach(({ startMs }, index) => {
    while (ended < index && (ends[ended] as number) <= startMs + slackMs) ended++;
    peak = Math.max(peak, index + 1 - ended);
    if (ended > 0 && startMs - (ends[ended - 1] as number) <= handoverMs) queued++;
  });
  const later = spans.length - peak;
  return { peak, limited: peak > 1 && later >= Math.max(2, peak / 2) && queued >= later * QUEUED, medianMs };
}

/** Such as "in turn", "3 at a time" or "at once". */
export function pace(calls: readonly Call[]): string {
  const { peak, limited } = concurrencyOf(calls);
  if (peak === 1) return 'in turn';
  if (limited) return `${peak} at a time`;
  return peak > calls.length / 2 ? 'at once' : `up to ${peak} at a time`;
}
