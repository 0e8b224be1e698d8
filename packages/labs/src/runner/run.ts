import { isDeepStrictEqual } from 'node:util';
import { compileErrorOf } from '../compile/types.js';
import type { AppName, Lab, LabStack, Observation } from '../lab.js';
import type { LabResult, SideResult, StepResult } from '../protocol.js';
import { type ContextOptions, withContext } from './context.js';
import { judgeBroken, judgeFixed } from './judge.js';

export interface RunOptions {
  stack: LabStack;
  signal?: AbortSignal;
  onProgress?(message: string): void;
}

const SIDE_DEADLINE_MS = 300_000;

/** Runs one lab both ways, then its steps. It rejects only when a side cannot be run at all. */
export async function runLab(lab: Lab, { stack, signal, onProgress }: RunOptions): Promise<LabResult> {
  const compileError = await compileErrorOf(lab);
  if (compileError) throw new Error(`This lab's file does not compile.\n${compileError}`);

  const observe = (what: string, side: Pick<ContextOptions, 'variant' | 'step'>): Promise<Observation> => {
    onProgress?.(`Running ${what}`);
    return observeSide(lab, { stack, signal: withDeadline(signal), ...side });
  };

  const brokenSeen = await observe('the broken side', { variant: 'broken' });
  const broken = judgeBroken(lab, lab.broken, brokenSeen);
  const fixedSeen = await observe('the fixed side', { variant: 'fixed' });
  const fixed = judgeFixed(lab, fixedSeen);
  let sameAnswer = isDeepStrictEqual(brokenSeen.answer, fixedSeen.answer);

  const steps: StepResult[] = [];
  for (const step of lab.steps ?? []) {
    const seen = await observe(`the step "${step.label}"`, { variant: 'broken', step: step.id });
    steps.push({ id: step.id, label: step.label, ...judgeBroken(lab, step, seen) });
    sameAnswer &&= isDeepStrictEqual(seen.answer, fixedSeen.answer);
  }

  const holds = sameAnswer && [broken, fixed, ...steps].every(allMet);
  return { id: lab.id, holds, sameAnswer, broken, fixed, steps };
}

export function observeSide(lab: Lab, options: ContextOptions): Promise<Observation> {
  return withContext(lab, options, (context) => lab.observe(context));
}

export function allMet({ verdicts }: Pick<SideResult, 'verdicts'>): boolean {
  return verdicts.every((verdict) => verdict.met);
}

export function withDeadline(signal?: AbortSignal): AbortSignal {
  return AbortSignal.any([AbortSignal.timeout(SIDE_DEADLINE_MS), ...(signal ? [signal] : [])]);
}

const EVERY_APP: AppName[] = ['web', 'gateway', 'orders', 'leaderboard', 'partners'];

/** What a stack must run for these labs. */
export function appsNeeded(labs: Lab[]): (AppName | 'inspector')[] {
  const named = labs.flatMap((lab) => lab.needs ?? EVERY_APP);
  // The gateway is not ready until these two are.
  if (named.includes('gateway')) named.push('orders', 'leaderboard');
  return ['inspector', ...new Set(named)];
}
