import { stat } from 'node:fs/promises';
import { isDeepStrictEqual } from 'node:util';
import type { Lab, Observation } from '../lab.js';
import type { SideResult, Verdict } from '../protocol.js';
import { type ContextOptions, withContext } from '../runner/context.js';
import { judgeFixed } from '../runner/judge.js';
import { allMet, observeSide, type RunOptions, withDeadline } from '../runner/run.js';
import { sourceFile } from '../sources/files.js';
import { adviceOnOtherLabs } from './other-labs.js';
import { reroute } from './reroute.js';
import { buildInScratch } from './scratch-build.js';

export interface CheckResult {
  id: string;
  passes: boolean;
  verdicts: Verdict[];
  /** Why the edit could not be built or run. */
  problem?: string;
  edited?: SideResult;
  fixed?: SideResult;
}

const FILE_LIMIT = 1_000_000;

/** Grades an edit of the lab's broken file by what its fixed side must show. `file` stands in for that file. */
export async function checkLab(lab: Lab, options: RunOptions & { file?: string }): Promise<CheckResult> {
  const { stack, signal, onProgress, file = sourceFile(lab, 'broken') } = options;
  const found = await stat(file).catch(() => undefined);
  if (!found?.isFile()) throw new Error(`There is no file to check at ${file}.`);
  if (found.size > FILE_LIMIT) throw new Error(`${file} is over the limit of 1 MB.`);

  const fail = (says: string, problem: string): CheckResult => {
    return { id: lab.id, passes: false, verdicts: [{ says, met: false }], problem };
  };
  const broken = (): ContextOptions => ({ stack, variant: 'broken', signal: withDeadline(signal) });

  return withContext(broken(), async (context) => {
    onProgress?.(`Building ${lab.pair.app} with your edit`);
    const { dir, errors } = await buildInScratch(lab, file, context);
    if (errors !== undefined) return fail('It builds', errors + (await adviceOnOtherLabs(lab, errors)));

    onProgress?.('Running your edit');
    let seen: Observation;
    try {
      seen = await observeEdit(lab, { ...broken(), scratch: { app: lab.pair.app, dir } });
    } catch (error) {
      signal?.throwIfAborted();
      return fail('It runs', error instanceof Error ? error.message : String(error));
    }

    onProgress?.('Running the fixed side, for its answer');
    return grade(lab, seen, await observeSide(lab, { ...broken(), variant: 'fixed' }));
  });
}

function observeEdit(lab: Lab, options: ContextOptions): Promise<Observation> {
  if (lab.switches === 'process') return observeSide(lab, options);
  return withContext(options, async (context) => {
    return observeSide(lab, { ...options, ...(await reroute(lab.pair.app, context)) });
  });
}

function grade(lab: Lab, seen: Observation, reference: Observation): CheckResult {
  const edited = judgeFixed(lab, seen);
  const verdicts = [...edited.verdicts];
  if (seen.hiddenCalls !== undefined) {
    verdicts.push({ says: 'Every call that it makes is in the trace', met: seen.hiddenCalls <= 0 });
  }
  verdicts.push({
    says: 'The user gets the same answer',
    met: isDeepStrictEqual(seen.answer, reference.answer),
  });
  return { id: lab.id, passes: allMet({ verdicts }), verdicts, edited, fixed: judgeFixed(lab, reference) };
}
