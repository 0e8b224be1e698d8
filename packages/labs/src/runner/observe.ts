import type { Lab, LabStack, Observation } from '../lab.js';
import type { SideResult } from '../protocol.js';
import { type ContextOptions, withContext } from './context.js';

export interface RunOptions {
  stack: LabStack;
  signal?: AbortSignal;
  onProgress?(message: string): void;
}

const SIDE_DEADLINE_MS = 300_000;

export function observeSide(lab: Lab, options: ContextOptions): Promise<Observation> {
  return withContext(lab, options, (context) => lab.observe(context));
}

export function allMet({ verdicts }: Pick<SideResult, 'verdicts'>): boolean {
  return verdicts.every((verdict) => verdict.met);
}

export function withDeadline(signal?: AbortSignal): AbortSignal {
  return AbortSignal.any([AbortSignal.timeout(SIDE_DEADLINE_MS), ...(signal ? [signal] : [])]);
}
