import { context, createContextKey, type Context, type TextMapPropagator } from '@opentelemetry/api';
import { currentTraceId } from '../spans/active-span.js';

export const CORRELATION_HEADER = 'x-correlation-id';
const KEY = createContextKey('spanlab.telemetry.correlation');
/** The id goes into logs and headers, so anything else is ignored. */
const ACCEPTABLE = /^[\w.:=/+-]{1,128}$/;

/** The id that a caller sent, if one did. */
export function givenCorrelationId(active: Context): string | undefined {
  return active.getValue(KEY) as string | undefined;
}

/**
 * The caller's `x-correlation-id` or `x-request-id`, or else the trace id. It is in every log line. A caller's id is
 * ignored unless it is at most 128 letters, digits and `_.:=/+-`.
 */
export function correlationId(): string | undefined {
  return givenCorrelationId(context.active()) ?? currentTraceId();
}

/** Carries the id wherever the trace goes: calls, jobs and threads. */
export const correlationPropagator: TextMapPropagator = {
  fields: () => [CORRELATION_HEADER],
  inject(active, carrier, setter) {
    const id = givenCorrelationId(active);
    if (id) setter.set(carrier, CORRELATION_HEADER, id);
  },
  extract(active, carrier, getter) {
    const id = getter.get(carrier, CORRELATION_HEADER) ?? getter.get(carrier, 'x-request-id');
    return typeof id === 'string' && ACCEPTABLE.test(id) ? active.setValue(KEY, id) : active;
  },
};
