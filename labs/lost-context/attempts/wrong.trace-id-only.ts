// Fails: The baggage reaches the service that the job calls
import { captureContext, withContext } from '@spanlab/telemetry';
import type { Open, Seal } from './handoff.js';

export const seal: Seal = (payload) => ({
  payload,
  context: { traceparent: captureContext().traceparent ?? '' },
});

export const open: Open = ({ payload, context }, work) => withContext(context, () => work(payload));
