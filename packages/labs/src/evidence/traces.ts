import { randomBytes } from 'node:crypto';
import type { Span } from '@spanlab/doctor';
import type { LabContext, TraceEvidence } from '../lab.js';
import { settle } from './wait.js';

export const NO_EVIDENCE: TraceEvidence = { spans: [], logs: [], errors: [] };

/**
 * Reads these traces from the shared inspector, and no others, once each is whole and `isReady`.
 * What never arrives is left out: to a lab that is a measure, not a failure.
 */
export async function collectTraces(
  { inspector, signal }: LabContext,
  traceIds: (string | undefined)[],
  isReady: (trace: TraceEvidence) => boolean = () => true,
): Promise<TraceEvidence[]> {
  const traces = traceIds.map(() => NO_EVIDENCE);
  const isDone = (trace: TraceEvidence): boolean => isWhole(trace.spans) && isReady(trace);
  await settle(async () => {
    for (const [index, traceId] of traceIds.entries()) {
      if (!traceId || isDone(traces[index] ?? NO_EVIDENCE)) continue;
      traces[index] = await inspector.trace(traceId);
    }
    return traces.every((trace, index) => !traceIds[index] || isDone(trace));
  }, signal);
  return traces;
}

/** A process exports a span after its children, so a trace with no loose end has all arrived. */
function isWhole(spans: Span[]): boolean {
  const ids = new Set(spans.map((span) => span.spanId));
  const parents = new Set(spans.map((span) => span.parentSpanId));
  const isAnsweredCall = ({ kind, attributes }: Span): boolean =>
    kind === 'client' && attributes['http.response.status_code'] !== undefined;
  return (
    spans.length > 0 &&
    spans.every((span) => !span.parentSpanId || ids.has(span.parentSpanId)) &&
    spans.every((span) => !isAnsweredCall(span) || parents.has(span.spanId))
  );
}

export function merge(traces: TraceEvidence[]): TraceEvidence {
  return {
    spans: traces.flatMap((trace) => trace.spans),
    logs: traces.flatMap((trace) => trace.logs),
    errors: traces.flatMap((trace) => trace.errors),
  };
}

export interface NewTrace {
  traceId: string;
  /** The span that the header names as parent. Nobody exports it. */
  callerSpanId: string;
  traceparent: string;
}

/** A trace id of the caller's choosing, so that it can find its own evidence in a shared inspector. */
export function newTrace(): NewTrace {
  const traceId = randomBytes(16).toString('hex');
  const callerSpanId = randomBytes(8).toString('hex');
  return { traceId, callerSpanId, traceparent: `00-${traceId}-${callerSpanId}-01` };
}
