// Fails: Orders placed at once each pass on all of their own request's baggage
import { captureContext, withContext } from '@spanlab/telemetry';
import type { Open, Seal } from './handoff.js';

export const seal: Seal = (payload) => ({
  payload,
  context: { ...captureContext(), baggage: 'spanlab.variant=broken,spanlab.lab=lost-context' },
});

export const open: Open = ({ payload, context }, work) => withContext(context, () => work(payload));
