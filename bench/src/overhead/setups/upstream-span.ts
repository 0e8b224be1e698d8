import type { TraceAPI } from '@opentelemetry/api';
import type { SetupModule } from '../app/protocol.js';

/** The least that works on the bare API: it does not record errors, as the other set-ups' wrappers do. */
export function spanWrapper(trace: TraceAPI): SetupModule['inSpan'] {
  const tracer = trace.getTracer('shop');
  return <T>(name: string, work: () => T): T =>
    tracer.startActiveSpan(name, (span) => {
      const result = work();
      if (result instanceof Promise) return result.finally(() => span.end()) as T;
      span.end();
      return result;
    });
}
