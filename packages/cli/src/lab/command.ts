import {
  checkLab,
  compileLabs,
  isEdited,
  type Lab,
  type LabResult,
  type LabStack,
  loadCatalogue,
  missingProgramOf,
  restoreLab,
  runLab,
  summarize,
} from '@spanlab/labs';
import { CommanderError } from 'commander';
import { toJson } from './json.js';
import { type LabRequest, parseRequest } from './request.js';
import { withStack } from './stack.js';
import {
  type CouldNotRun,
  checkText,
  editedText,
  listText,
  progressOf,
  restoreText,
  resultText,
  summaryText,
  wasNotRun,
} from './text.js';
import { watchLab } from './watch.js';

const INTERRUPTED = 130;

/** `spanlab lab`. Exits 0 when every lab holds or the edit passes, 1 when not, and 2 when it cannot tell. */
export async function run(args: string[]): Promise<number> {
  const interrupt = new AbortController();
  const abort = (): void => interrupt.abort(new Error('Interrupted.'));
  process.on('SIGINT', abort).on('SIGTERM', abort);
  try {
    const request = parseRequest(args, await loadCatalogue());
    return (await ACTIONS[request.action](request, interrupt.signal)) ? 0 : 1;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    console.error(messageOf(error));
    return interrupt.signal.aborted ? INTERRUPTED : 2;
  } finally {
    process.off('SIGINT', abort).off('SIGTERM', abort);
  }
}

type Action = (request: LabRequest, signal: AbortSignal) => boolean | Promise<boolean>;

const ACTIONS: Record<LabRequest['action'], Action> = {
  list({ labs, json }) {
    const listed = labs.map((lab) => ({ ...summarize(lab), edited: isEdited(lab) }));
    console.log(json ? JSON.stringify({ labs: listed }) : listText(listed));
    return true;
  },

  async restore({ labs, json }) {
    const restored = labs.map((lab) => ({ id: lab.id, ...restoreLab(lab) }));
    // A running lab server starts its second copies from the compiled files.
    await compileLabs();
    console.log(json ? JSON.stringify({ restored }) : restored.map(restoreText).join('\n'));
    return true;
  },

  check: (request, signal) =>
    withStack(request, signal, async (stack) => {
      const [lab] = request.labs as [Lab];
      const result = await checkLab(lab, { stack, signal, file: request.file, onProgress: progressOf(lab) });
      console.log(request.json ? toJson(result) : checkText(lab, result));
      return result.passes;
    }),

  watch: (request, signal) => withStack(request, signal, (stack) => watchLab(request, stack, signal)),

  run: (request, signal) =>
    withStack(request, signal, async (stack) => {
      const results: (LabResult | CouldNotRun)[] = [];
      for (const lab of request.labs) {
        const result = await runOne(lab, stack, signal);
        results.push(result);
        if (!request.json) console.log(`${resultText(lab, result)}\n`);
        if (isEdited(lab) && !('editPasses' in result && result.editPasses !== undefined))
          console.error(editedText(lab));
      }
      if (request.json) console.log(toJson({ labs: results }));
      else if (results.length > 1) console.log(summaryText(request.labs, results));
      return results.every((result) => result.holds || (request.all && wasNotRun(result)));
    }),
};

async function runOne(lab: Lab, stack: LabStack, signal: AbortSignal): Promise<LabResult | CouldNotRun> {
  const missing = await missingProgramOf(lab);
  if (missing) return { id: lab.id, holds: false, error: missing, notRun: true };
  return runLab(lab, { stack, signal, onProgress: progressOf(lab) }).catch((error: unknown) => {
    signal.throwIfAborted();
    return { id: lab.id, holds: false, error: messageOf(error) };
  });
}

function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
