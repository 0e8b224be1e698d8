import { context, propagation, ROOT_CONTEXT } from '@opentelemetry/api';
import type { Open, Seal } from './handoff.js';

export const seal: Seal = (payload) => {
  const carrier = {};
  propagation.inject(context.active(), carrier);
  return { payload, context: carrier };
};

export const open: Open = (envelope, work) =>
  context.with(propagation.extract(ROOT_CONTEXT, envelope.context ?? {}), () => work(envelope.payload));
