import { context, propagation, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import type { Outcome } from '@/problems/problem';

export interface Timed<T> {
  outcome: Outcome<T>;
  durationMs: number;
  traceId?: string;
}

/** Starts a trace in the browser for one click, and gives `send` the headers that continue it. */
export async function tracedAction<T>(
  name: string,
  send: (headers: Record<string, string>) => Promise<Outcome<T>>,
): Promise<Timed<T>> {
  const span = trace.getTracer('web').startSpan(name, { root: true, kind: SpanKind.CLIENT });
  const headers: Record<string, string> = {};
  propagation.inject(trace.setSpan(context.active(), span), headers);
  const traceId = span.isRecording() ? span.spanContext().traceId : undefined;
  const startedAt = performance.now();
  const outcome = await send(headers);
  if (!outcome.ok) span.setStatus({ code: SpanStatusCode.ERROR, message: outcome.problem.title });
  span.end();
  return { outcome, durationMs: performance.now() - startedAt, traceId };
}
