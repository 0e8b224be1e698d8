import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { type Placed, repositoryRoot, sourceFile, sourcePath } from './files.js';
import { withPlainLineEnds } from './line-ends.js';

export interface Restored {
  path: string;
  changed: boolean;
  /** Where the replaced text was saved, from the repository root. */
  backup?: string;
}

/**
 * Saves each broken file as the first build finds it, for a download or an install that has no git history.
 * A later build may see an attendee's edit, so it never replaces a saved file.
 */
export function keepOriginals(labs: Placed[], root = repositoryRoot): void {
  for (const lab of labs) {
    const source = sourceFile(lab, 'broken', root);
    const kept = keptFile(lab, root);
    if (!existsSync(source) || existsSync(kept)) continue;
    mkdirSync(path.dirname(kept), { recursive: true });
    copyFileSync(source, kept);
  }
}

/** Puts the lab's broken file back, after saving what it holds now. */
export function restoreLab(lab: Placed, root = repositoryRoot): Restored {
  const file = sourceFile(lab, 'broken', root);
  const restored = { path: sourcePath(lab, 'broken'), changed: true };
  const original = originalOf(lab, root);
  if (original === undefined) {
    throw new Error(`Neither git nor the build has a copy of ${restored.path}. Take it from a new download.`);
  }

  let backup: string | undefined;
  if (existsSync(file)) {
    if (readFileSync(file, 'utf8') === original) return { ...restored, changed: false };
    const stamp = new Date().toISOString().replaceAll(':', '-');
    backup = path.join('.spanlab', 'edits', `${stamp}-${lab.id}${path.extname(file)}`);
    mkdirSync(path.join(root, path.dirname(backup)), { recursive: true });
    copyFileSync(file, path.join(root, backup));
  }
  writeFileSync(file, original);
  return { ...restored, backup };
}

export function isEdited(lab: Placed, root = repositoryRoot): boolean {
  const file = sourceFile(lab, 'broken', root);
  const original = originalOf(lab, root);
  return original !== undefined && (!existsSync(file) || readFileSync(file, 'utf8') !== original);
}

/** With the line ends that the file has now, so that a comparison or a diff shows only real edits. */
export function originalOf(lab: Placed, root = repositoryRoot): string | undefined {
  const stored = storedOriginal(lab, root);
  const file = sourceFile(lab, 'broken', root);
  if (stored === undefined || !existsSync(file)) return stored;
  const [original, current] = [withPlainLineEnds(stored), readFileSync(file, 'utf8')];
  if (original === withPlainLineEnds(current)) return current;
  return current.includes('\r\n') ? original.replaceAll('\n', '\r\n') : original;
}

function storedOriginal(lab: Placed, root: string): string | undefined {
  try {
    const args = ['show', `HEAD:./${sourcePath(lab, 'broken')}`];
    return execFileSync('git', args, { cwd: root, encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'] });
  } catch {
    const kept = keptFile(lab, root);
    return existsSync(kept) ? readFileSync(kept, 'utf8') : undefined;
  }
}

function keptFile(lab: Placed, root: string): string {
  return path.join(root, 'packages/labs/dist/originals', `${lab.id}.txt`);
}
