import { SpanStatusCode, trace, TraceFlags, type Context } from '@opentelemetry/api';
import { hrTimeToMilliseconds } from '@opentelemetry/core';
import type { ReadableSpan } from '@opentelemetry/sdk-trace';
import { countDropped } from '../export/tally.js';
import { sampling } from './sampler.js';

const MOST_HELD_SPANS = 10_000;

/** The spans of one request or job in this process. */
interface Work {
  root: ReadableSpan;
  held: ReadableSpan[];
  /** Spans given up for lack of room. They count as dropped only if the work turns out to be wanted. */
  evicted: number;
  verdict?: 'keep' | 'discard';
}

/** Passes sampled spans on. Holds the others until their request ends, and keeps them if it failed or was slow. */
export class OutcomeSampler {
  readonly #workOf = new WeakMap<object, Work>();
  /** Oldest first. */
  readonly #holding = new Set<Work>();
  #heldCount = 0;

  constructor(private readonly keep: (span: ReadableSpan) => void) {}

  onStart(span: ReadableSpan, parentContext: Context): void {
    if (isSampled(span)) return;
    const parent = trace.getSpan(parentContext);
    const work = parent && this.#workOf.get(parent);
    // What starts after its request was discarded is judged on its own.
    this.#workOf.set(span, work && work.verdict !== 'discard' ? work : { root: span, held: [], evicted: 0 });
  }

  onEnd(span: ReadableSpan): void {
    const work = isSampled(span) ? undefined : this.#workOf.get(span);
    if (!work || work.verdict === 'keep') return this.keep(span);
    if (isWanted(span)) {
      work.verdict = 'keep';
      countDropped('spans', 'sampling_buffer_full', work.evicted);
      for (const held of [...this.#release(work), span]) this.keep(held);
    } else if (span === work.root) {
      work.verdict = 'discard';
      this.#release(work);
    } else if (!work.verdict) {
      this.#hold(work, span);
    }
  }

  #hold(work: Work, span: ReadableSpan): void {
    if (this.#heldCount >= MOST_HELD_SPANS) {
      const [oldest = work] = this.#holding;
      oldest.evicted += this.#release(oldest).length;
    }
    work.held.push(span);
    this.#holding.add(work);
    this.#heldCount++;
  }

  #release(work: Work): ReadableSpan[] {
    this.#holding.delete(work);
    this.#heldCount -= work.held.length;
    return work.held.splice(0);
  }
}

function isSampled(span: ReadableSpan): boolean {
  return (span.spanContext().traceFlags & TraceFlags.SAMPLED) !== 0;
}

function isWanted(span: ReadableSpan): boolean {
  const slow = hrTimeToMilliseconds(span.duration) >= (sampling.keepSlowerThanMs ?? Infinity);
  return slow || span.status.code === SpanStatusCode.ERROR;
}
