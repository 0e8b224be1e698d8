import { hash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Grade } from '../protocol.js';
import { type Placed, repositoryRoot, sourceFile } from './files.js';
import { withPlainLineEnds } from './line-ends.js';

// The last grade of each lab's file is kept on disk, so that the page and the command show each other's.

function recordOf({ id }: Placed): string {
  const { CHECKS_DIR, SPANLAB_DIR } = process.env;
  const folder = CHECKS_DIR || path.join(SPANLAB_DIR || path.join(repositoryRoot, '.spanlab'), 'checks');
  return path.join(folder, `${id}.json`);
}

function digestOf(text: string): string {
  return hash('sha256', withPlainLineEnds(text));
}

export function keepGrade(lab: Placed, text: string, passes: boolean): void {
  const file = recordOf(lab);
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, JSON.stringify({ digest: digestOf(text), passes, atMs: Date.now() }));
  } catch (error) {
    process.emitWarning(`The grade could not be kept: ${(error as Error).message}`);
  }
}

/** None if the file has changed since it was graded. */
export function gradeOf(lab: Placed): Grade | undefined {
  try {
    const { digest, passes, atMs } = JSON.parse(readFileSync(recordOf(lab), 'utf8')) as Grade & {
      digest: string;
    };
    const text = readFileSync(sourceFile(lab, 'broken'), 'utf8');
    // An earlier version kept the digest of the text as it was saved.
    const isCurrent = digest === digestOf(text) || digest === hash('sha256', text);
    return isCurrent ? { passes: passes === true, atMs: Number(atMs) } : undefined;
  } catch {
    return undefined;
  }
}
