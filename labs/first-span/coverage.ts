import type { Span } from '@spanlab/doctor';
import { endOf, serverSpanOf } from '@spanlab/labs/kit';
import type { Timing } from './timings.js';

export interface Coverage {
  /** By step: the span that covers it and no other step. */
  spans: Map<string, Span>;
  /** The share of the request that those spans cover, in percent. */
  explained: number;
}

/** The spans that the attendee made: all but the request's own and its query's. */
export function ownSpans(trace: Span[]): Span[] {
  return trace.filter(({ kind, attributes }) => kind !== 'server' && !attributes['db.system.name']);
}

/** It goes by time, so a span counts however it was made. */
export function coverageOf(trace: Span[], timings: Timing[] = []): Coverage {
  const covers = (span: Span, { startMs, endMs }: Timing): boolean =>
    span.startMs <= (startMs + endMs) / 2 && (startMs + endMs) / 2 <= endOf(span);
  const spans = new Map<string, Span>();
  for (const span of ownSpans(trace).sort((a, b) => a.durationMs - b.durationMs)) {
    const [step, another] = timings.filter((timing) => covers(span, timing));
    if (step && !another) spans.set(step.step, span);
  }
  const coveredMs = [...spans.values()].reduce((sum, { durationMs }) => sum + durationMs, 0);
  return {
    spans,
    explained: Math.min(100, (100 * coveredMs) / (serverSpanOf(trace)?.durationMs ?? Infinity)),
  };
}
