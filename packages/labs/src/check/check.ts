import { readFile, stat } from 'node:fs/promises';

import { isDeepStrictEqual } from 'node:util';
import { sourceFile } from '../catalogue/files.js';
import { keepGrade } from '../catalogue/grades.js';
import { compileDraft, type Draft, layOutDraft } from '../compile/draft.js';
import { typeErrorsIn } from '../compile/types.js';
import type { Lab, Observation } from '../lab.js';
import type { CheckResult } from '../protocol.js';
import { type ContextOptions, withContext } from '../runner/context.js';
import { judgeFixed } from '../runner/judge.js';
import { allMet, observeSide, type RunOptions, withDeadline } from '../runner/observe.js';
import { requirePrograms } from '../runner/programs.js';
import { rigUp } from './rig.js';
import { holds, same, Unmet, withFigures } from './verdicts.js';
import { watchEdit } from './watch.js';

export interface CheckOptions extends RunOptions {
  /** Stands in for the lab's broken file. */
  file?: string;
  /** Keeps what each lab's fixed side showed, so that grading many edits runs it once. */
  references?: Map<string, Observation>;
}

type Grade = Pick<CheckResult, 'verdicts' | 'edited' | 'fixed'>;

const FILE_LIMIT = 1_000_000;
/** Of a service's log. They would bury the line that says why it did not start. */
const INFO_LINES = /^ *\{"level":30,.*\n/gm;

/** Grades an edit of the lab's broken file by what it does: the fixed side's conditions, then the lab's promises. */
export async function checkLab(lab: Lab, options: CheckOptions): Promise<CheckResult> {
  const { file = sourceFile(lab, 'broken') } = options;
  const found = await stat(file).catch(() => undefined);
  if (!found?.isFile()) throw new Error(`There is no file to check at ${file}.`);
  if (found.size > FILE_LIMIT) throw new Error(`${file} is over the limit of 1 MB.`);

  await requirePrograms(lab);
  await using draft = await layOutDraft(lab, file, await readFile(file, 'utf8'));
  const result = await checkDraft(lab, draft, options);
  if (file === sourceFile(lab, 'broken')) keepGrade(lab, draft.text, result.passes);
  return result;
}

async function checkDraft(lab: Lab, draft: Draft, options: CheckOptions): Promise<CheckResult> {
  const { signal, onProgress } = options;
  onProgress?.('Compiling your edit');
  const compiled = draft.output;
  const errors = (await typeErrorsIn(lab, draft, signal)) ?? (await compileDraft(lab, draft));
  if (errors)
    return { id: lab.id, passes: false, verdicts: [{ says: 'It builds', met: false }], problem: errors };

  using watch = watchEdit(lab, draft, compiled);
  const grade: Grade = { verdicts: [] };
  let stopped: string | undefined;
  try {
    const side = { stack: options.stack, signal: AbortSignal.any([withDeadline(signal), watch.signal]) };
    await runEdit(
      lab,
      { ...side, variant: 'broken', edit: { file: compiled, launch: watch.launch } },
      options,
      grade,
    );
  } catch (error) {
    signal?.throwIfAborted();
    if (error instanceof Unmet) grade.verdicts.push(error.verdict);
    else stopped = error instanceof Error ? error.message : String(error);
  }

  const failure = watch.failure();
  if (failure || stopped) grade.verdicts.push(failure ?? { says: 'It runs', met: false });
  const passes = allMet(grade);
  // Once the promises make a partner fail, errors pass through an edit that is not their cause.
  const exceptions = passes ? [] : watch.exceptions(!grade.edited || !allMet(grade.edited));
  const isNews = !failure || (exceptions.length === 0 && stopped?.includes('ended before it was ready'));
  const problem = [...(stopped && isNews ? [stopped.replace(INFO_LINES, '')] : []), ...exceptions].join(
    '\n\n',
  );
  const output = watch.output();
  return { id: lab.id, passes, ...grade, ...(problem && { problem }), ...(output.length > 0 && { output }) };
}

/** Fills `grade` as it goes, so that what was found stays when the edit ends the run. */
function runEdit(lab: Lab, edit: ContextOptions, options: CheckOptions, grade: Grade): Promise<void> {
  const { onProgress, references } = options;
  return withContext(lab, edit, async (outer) => {
    onProgress?.('Running your edit');
    const { relays, ...rig } = await rigUp(lab, outer);
    const side = { ...edit, ...rig };
    const seen = await observeSide(lab, side);

    // A kept answer may be from before a partner changed its mind, so no edit fails by one.
    let reference = references?.get(lab.id);
    if (!reference || !isDeepStrictEqual(reference.answer, seen.answer)) {
      onProgress?.('Running the fixed version, to compare its answer');
      reference = await observeSide(lab, { ...side, variant: 'fixed' });
      references?.set(lab.id, reference);
    }
    Object.assign(grade, compare(lab, seen, reference));
    if (!Object.values(lab.fixed.expect).every((test) => test(seen.measures))) return;

    onProgress?.('Checking that nothing else broke');
    await withContext(lab, side, async (context) => {
      for await (const verdict of lab.promises({ ...context, wire: rig.wire, relays }))
        grade.verdicts.push(verdict);
    });
  });
}

function compare(lab: Lab, seen: Observation, reference: Observation): Grade {
  const edited = judgeFixed(lab, seen);
  const verdicts = edited.verdicts.map((verdict) =>
    withFigures(lab, verdict, seen.measures, reference.measures),
  );
  const { hiddenCalls } = seen;
  if (hiddenCalls !== undefined) {
    const says = 'Every call that it makes is in the trace';
    verdicts.push(
      holds(says, hiddenCalls <= 0, '0 calls without a span', `${hiddenCalls} calls without a span`),
    );
  }
  verdicts.push(same('The user gets the same answer', reference.answer, seen.answer));
  return { verdicts, edited, fixed: judgeFixed(lab, reference) };
}
