import { trace, type Tracer, type TracerProvider } from '@opentelemetry/api';
import { SCOPE } from '../scope.js';
import { joinOlderApi } from '../start/older-api.js';
import { running } from '../start/running.js';

let provider: TracerProvider | undefined;
let cached: Tracer;

/** The tracer of whichever provider is registered now, so code loaded before the start still traces. */
export function tracer(): Tracer {
  if (!running.started) joinOlderApi();
  const current = trace.getTracerProvider();
  if (current !== provider) {
    provider = current;
    cached = current.getTracer(SCOPE);
  }
  return cached;
}
