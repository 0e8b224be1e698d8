import type { Span } from '@spanlab/doctor';
import type { Totals } from '../protocol.js';
import { keptStepAt, stepAt, STEPS_KEPT } from './steps.js';

/** Each bin is this much wider than the one before, so its middle is within 5% of all that it holds. */
const GROWTH = 1.1;
const SHORTEST_MS = 0.02;
/** Up to 17 minutes. */
const BINS = 188;

/** The requests that ended in one step of time. */
export interface Bucket {
  count: number;
  failed: number;
  leastMs: number;
  mostMs: number;
  bins: Uint32Array;
}

export type Outcome = Pick<Span, 'startMs' | 'durationMs' | 'status'>;

export interface Timeline<Subject> {
  subject: Subject;
  buckets: Map<number, Bucket>;
}

const emptyBucket = (): Bucket => ({
  count: 0,
  failed: 0,
  leastMs: Infinity,
  mostMs: 0,
  bins: new Uint32Array(BINS),
});

/** Counts and durations over time, for a bounded number of subjects. Those past the limit are counted as `other`. */
export class Timelines<Subject extends object> {
  readonly #byKey = new Map<string, Timeline<Subject>>();
  #sweptAt = 0;

  constructor(
    private readonly most: number,
    private readonly other: Subject,
  ) {}

  add(subject: Subject, { startMs, durationMs, status }: Outcome, nowMs: number): void {
    this.#sweep(nowMs);
    const step = keptStepAt(startMs + durationMs, nowMs);
    if (step === undefined) return;
    const { buckets } = this.#timelineOf(subject);
    const bucket = buckets.get(step) ?? emptyBucket();
    buckets.set(step, bucket);

    const ms = Math.max(durationMs, 0);
    const bin = Math.floor(Math.log(Math.max(ms / SHORTEST_MS, 1)) / Math.log(GROWTH));
    (bucket.bins[Math.min(bin, BINS - 1)] as number)++;
    bucket.count++;
    if (status === 'error') bucket.failed++;
    bucket.leastMs = Math.min(bucket.leastMs, ms);
    bucket.mostMs = Math.max(bucket.mostMs, ms);
  }

  /** Those that have anything in these steps. */
  activeIn(steps: number[]): Timeline<Subject>[] {
    return [...this.#byKey.values()].filter(({ buckets }) => steps.some((step) => buckets.has(step)));
  }

  #timelineOf(subject: Subject): Timeline<Subject> {
    const key = JSON.stringify(subject);
    let timeline = this.#byKey.get(key);
    if (timeline) return timeline;
    if (this.#byKey.size >= this.most && subject !== this.other) return this.#timelineOf(this.other);
    this.#byKey.set(key, (timeline = { subject, buckets: new Map() }));
    return timeline;
  }

  #sweep(nowMs: number): void {
    if (this.#sweptAt === stepAt(nowMs)) return;
    this.#sweptAt = stepAt(nowMs);
    for (const [key, { buckets }] of this.#byKey) {
      for (const step of buckets.keys()) if (step <= this.#sweptAt - STEPS_KEPT) buckets.delete(step);
      if (buckets.size === 0) this.#byKey.delete(key);
    }
  }
}

export function totalsOf(timelines: Timeline<unknown>[], steps: number[]): Totals {
  const all = emptyBucket();
  for (const bucket of timelines.flatMap(({ buckets }) => steps.flatMap((step) => buckets.get(step) ?? []))) {
    all.count += bucket.count;
    all.failed += bucket.failed;
    all.leastMs = Math.min(all.leastMs, bucket.leastMs);
    all.mostMs = Math.max(all.mostMs, bucket.mostMs);
    for (let bin = 0; bin < BINS; bin++) (all.bins[bin] as number) += bucket.bins[bin] as number;
  }
  const { count, failed } = all;
  return { count, failed, p50: percentile(all, 0.5), p95: percentile(all, 0.95), p99: percentile(all, 0.99) };
}

function percentile({ count, bins, leastMs, mostMs }: Bucket, share: number): number | null {
  if (count === 0) return null;
  let rest = Math.ceil(count * share);
  if (rest === count) return mostMs;
  const bin = bins.findIndex((inBin) => (rest -= inBin) <= 0);
  return Math.min(Math.max(SHORTEST_MS * GROWTH ** (bin + 0.5), leastMs), mostMs);
}
