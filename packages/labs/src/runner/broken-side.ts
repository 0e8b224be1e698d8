import { isDeepStrictEqual } from 'node:util';

import { isEdited } from '../catalogue/originals.js';
import { rigUp } from '../check/rig.js';
import { compileOriginal } from '../compile/draft.js';
import { launchCopy } from '../copies/copy.js';
import type { Lab, Observation } from '../lab.js';
import type { SideResult } from '../protocol.js';
import { type ContextOptions, withContext } from './context.js';
import { judgeBroken } from './judge.js';
import { allMet, observeSide, type RunOptions, withDeadline } from './observe.js';

export interface BrokenSide {
  result: SideResult;
  /** Whether the stack's broken side has lost its symptom to an edit, so that this is the original's. */
  isOriginal: boolean;
  answersLike(fixed: Observation): boolean;
}

/** Each build takes in the attendee's edit. Once that has removed the symptom, the original file shows it. */
export async function observeBroken(lab: Lab, options: RunOptions): Promise<BrokenSide> {
  const { stack, signal, onProgress } = options;
  onProgress?.('Running the broken version');
  const seen = await observeSide(lab, { stack, signal: withDeadline(signal), variant: 'broken' });
  const result = judgeBroken(lab, lab.broken, seen);
  if (allMet(result) || !isEdited(lab))
    return {
      result,
      isOriginal: false,
      answersLike: (fixed) => isDeepStrictEqual(seen.answer, fixed.answer),
    };

  onProgress?.('Your edit changed the symptom. Running the original file');
  return observeOriginal(lab, options);
}

async function observeOriginal(lab: Lab, { stack, signal }: RunOptions): Promise<BrokenSide> {
  await using draft = await compileOriginal(lab);
  const edit = { file: draft.output, launch: launchCopy };
  const outer: ContextOptions = { stack, signal: withDeadline(signal), variant: 'broken', edit };
  return await withContext(lab, outer, async (context) => {
    const side = { ...outer, ...(await rigUp(lab, context)) };
    const seen = await observeSide(lab, side);
    // A second copy has data of its own, so the stack's answer is not the one to compare with.
    const isSame = isDeepStrictEqual(
      seen.answer,
      (await observeSide(lab, { ...side, variant: 'fixed' })).answer,
    );
    return { result: judgeBroken(lab, lab.broken, seen), isOriginal: true, answersLike: () => isSame };
  });
}
