// Fails: A job adds no spans to a trace that was not sampled
// Writes the traceparent by hand, with the flags that every example shows.
import { trace } from '@opentelemetry/api';
import { captureContext, withContext } from '@spanlab/telemetry';
import type { Open, Seal } from './handoff.js';

export const seal: Seal = (payload) => {
  const { traceId, spanId } = trace.getActiveSpan()?.spanContext() ?? {};
  return { payload, context: { ...captureContext(), traceparent: `00-${traceId}-${spanId}-01` } };
};

export const open: Open = ({ payload, context = {} }, work) => withContext(context, () => work(payload));
