import { isDeepStrictEqual } from 'node:util';
import { gradeOf } from '../catalogue/grades.js';
import { checkLab } from '../check/check.js';
import { compileErrorOf } from '../compile/types.js';
import type { AppName, Lab, Observation } from '../lab.js';
import type { LabResult, SideResult, StepResult } from '../protocol.js';
import { observeBroken } from './broken-side.js';
import type { ContextOptions } from './context.js';
import { judgeBroken, judgeFixed } from './judge.js';
import { allMet, observeSide, type RunOptions, withDeadline } from './observe.js';
import { requirePrograms } from './programs.js';

/** Runs one lab both ways, then its steps. It rejects only when a side cannot be run at all. */
export async function runLab(
  lab: Lab,
  options: RunOptions & { onBroken?(side: SideResult): void },
): Promise<LabResult> {
  const { stack, signal, onProgress, onBroken } = options;
  await requirePrograms(lab);
  const compileError = await compileErrorOf(lab);
  if (compileError) throw new Error(`This lab's file does not compile.\n${compileError}`);

  const observe = (what: string, side: Pick<ContextOptions, 'variant' | 'step'>): Promise<Observation> => {
    onProgress?.(`Running ${what}`);
    return observeSide(lab, { stack, signal: withDeadline(signal), ...side });
  };

  const { result: broken, isOriginal, answersLike } = await observeBroken(lab, options);
  onBroken?.(broken);
  const fixedSeen = await observe('the fixed version', { variant: 'fixed' });
  const fixed = judgeFixed(lab, fixedSeen);
  let sameAnswer = answersLike(fixedSeen);

  const steps: StepResult[] = [];
  for (const step of lab.steps ?? []) {
    const seen = await observe(`the step "${step.label}"`, { variant: 'broken', step: step.id });
    steps.push({ id: step.id, label: step.label, ...judgeBroken(lab, step, seen) });
    sameAnswer &&= isDeepStrictEqual(seen.answer, fixedSeen.answer);
  }

  const grade = gradeOf(lab) ?? (isOriginal ? await checkLab(lab, options) : undefined);
  // An image that was built after the edit has no original to run.
  const isBrokenRight = allMet(broken) || grade?.passes === true;
  const holds = sameAnswer && isBrokenRight && [fixed, ...steps].every(allMet);
  return { id: lab.id, holds, sameAnswer, broken, fixed, steps, editPasses: grade?.passes };
}

const EVERY_APP: AppName[] = ['web', 'gateway', 'orders', 'leaderboard', 'partners'];

/** What a stack must run for these labs. */
export function appsNeeded(labs: Lab[]): (AppName | 'inspector')[] {
  const named = labs.flatMap((lab) => lab.needs ?? EVERY_APP);
  // The gateway is not ready until these two are.
  if (named.includes('gateway')) named.push('orders', 'leaderboard');
  return ['inspector', ...new Set(named)];
}
