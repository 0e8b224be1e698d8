// Fails: A job that was queued before the fix, with no context, is delivered
import { captureContext, withContext } from '@spanlab/telemetry';
import type { Open, Seal } from './handoff.js';

export const seal: Seal = (payload) => ({ payload, context: captureContext() });

export const open: Open = ({ payload, context }, work) => {
  if (!context) throw new Error('This job has no context');
  return withContext(context, () => work(payload));
};
