import { trace } from '@opentelemetry/api';

const tracer = trace.getTracer('shop');

/** The least that works on the bare API: it does not record errors, as the other set-ups' wrappers do. */
export function inSpan<T>(name: string, work: () => T): T {
  return tracer.startActiveSpan(name, (span) => {
    const result = work();
    if (result instanceof Promise) return result.finally(() => span.end()) as T;
    span.end();
    return result;
  });
}
