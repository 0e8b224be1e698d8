import { captureContext, withContext } from '@spanlab/telemetry';
import type { Open, Seal } from './handoff.js';

// Context follows an await, but not a row in a table or a message to a thread. There it travels as data.
export const seal: Seal = (payload) => ({ payload, context: captureContext() });

export const open: Open = ({ payload, context = {} }, work) => withContext(context, () => work(payload));
