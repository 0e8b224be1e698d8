import type { Open, Seal } from './handoff.js';

export const seal: Seal = (payload) => ({ payload });

export const open: Open = ({ payload }, work) => work(payload);
