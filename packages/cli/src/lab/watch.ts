import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import {
  checkLab,
  type Lab,
  type LabStack,
  observeBroken,
  type Observation,
  repositoryRoot,
  type SideResult,
  sourcePath,
} from '@spanlab/labs';
import { toJson } from './json.js';
import type { LabRequest } from './request.js';
import { checkText, progressOf } from './text.js';

const LOOK_EVERY_MS = 150;

/** Grades the file now and after each save, until it is interrupted. A save ends the check that is under way. */
export async function watchLab(request: LabRequest, stack: LabStack, signal: AbortSignal): Promise<never> {
  const [lab] = request.labs as [Lab];
  const file = request.file ?? path.join(repositoryRoot, sourcePath(lab, 'broken'));
  if (!existsSync(file)) throw new Error(`There is no file to check at ${file}.`);
  const onProgress = progressOf(lab);
  const references = new Map<string, Observation>();
  const broken = request.json ? undefined : await brokenSideOf(lab, { stack, signal, onProgress });

  for (let text = await textOf(file); ;) {
    const outdated = new AbortController();
    const check = { stack, file, references, onProgress, signal: AbortSignal.any([signal, outdated.signal]) };
    const graded = checkLab(lab, check)
      .then((result) => console.log(request.json ? toJson(result) : `${checkText(lab, result, broken)}\n`))
      .catch((error: Error) => check.signal.aborted || console.error(error.message))
      .then(() => check.signal.aborted || onProgress(`Watching ${path.relative('.', file)}. Ctrl-C stops.`));
    try {
      text = await nextSave(file, text, signal);
    } finally {
      outdated.abort();
      await graded;
    }
  }
}

/** An edit that does not run is no reason not to watch it. */
async function brokenSideOf(
  ...[lab, options]: Parameters<typeof observeBroken>
): Promise<SideResult | undefined> {
  try {
    return (await observeBroken(lab, options)).result;
  } catch {
    options.signal?.throwIfAborted();
    options.onProgress?.('The broken version could not be run, so only your trace is shown');
    return undefined;
  }
}

/** Undefined while an editor is replacing the file. */
function textOf(file: string): Promise<string | undefined> {
  return readFile(file, 'utf8').catch(() => undefined);
}

/** It compares the text: file events miss a save by rename, and some mounts have none. */
async function nextSave(file: string, before: string | undefined, signal: AbortSignal): Promise<string> {
  for (let last = before; ;) {
    await pause(LOOK_EVERY_MS);
    signal.throwIfAborted();
    const text = await textOf(file);
    // The same twice, so that half a save is not graded.
    if (text !== undefined && text !== before && text === last) return text;
    last = text;
  }
}
