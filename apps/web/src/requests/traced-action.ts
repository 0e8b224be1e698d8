import { context, propagation, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import type { Outcome } from '@/problems/problem';

export interface Timed<T> {
  outcome: Outcome<T>;
  durationMs: number;
  traceId?: string;
}

interface Tracing {
  headers: Record<string, string>;
  onResponse: (response: Response) => void;
}

/** Starts a trace in the browser for one click, and gives `send` the options of `callWeb` that continue it. */
export async function tracedAction<T>(
  name: string,
  send: (tracing: Tracing) => Promise<Outcome<T>>,
): Promise<Timed<T>> {
  const span = trace.getTracer('web').startSpan(name, { root: true, kind: SpanKind.CLIENT });
  const headers: Record<string, string> = {};
  propagation.inject(trace.setSpan(context.active(), span), headers);
  let traceId = span.isRecording() ? span.spanContext().traceId : undefined;
  // Where the browser does not trace, the trace starts at the server, which names it.
  const onResponse = (response: Response): void => {
    traceId ??= /00-([0-9a-f]{32})-/.exec(response.headers.get('server-timing') ?? '')?.[1];
  };
  const startedAt = performance.now();
  const outcome = await send({ headers, onResponse });
  if (!outcome.ok) span.setStatus({ code: SpanStatusCode.ERROR, message: outcome.problem.title });
  span.end();
  return { outcome, durationMs: performance.now() - startedAt, traceId };
}
