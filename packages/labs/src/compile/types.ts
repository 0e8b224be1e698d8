import { hash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { spawnChild } from '@spanlab/stack/processes';
import {
  compiledRoot,
  isYaml,
  labsRoot,
  repositoryRoot,
  sourceFile,
  sourcePath,
} from '../catalogue/files.js';
import type { Lab } from '../lab.js';
import { type Draft, layOutDraft } from './draft.js';

const TSC = path.join(repositoryRoot, 'node_modules/@typescript/native/bin/tsc');
const MOST_ERRORS = 10;

/** The type checker's errors in the draft, under the attendee's name for it. Other files are not its fault. */
export async function typeErrorsIn(
  lab: Lab,
  draft: Draft,
  signal?: AbortSignal,
): Promise<string | undefined> {
  if (isYaml(lab)) return undefined;
  // A Nest app's declarations say the same as its source, and are checked in a fraction of the time.
  const rootDirs = draft.rootDirs.map((dir) =>
    dir.replace(/(?<=\/apps\/(?!web\/)[^/]+\/)src(?=\/|$)/, 'dist'),
  );
  const config = {
    extends: path.join(labsRoot, lab.id, 'tsconfig.json'),
    compilerOptions: { rootDir: '/', rootDirs, noEmit: true, incremental: false },
    files: [draft.source],
    include: [],
  };
  await writeFile(path.join(draft.dir, 'tsconfig.json'), JSON.stringify(config));

  signal?.throwIfAborted();
  const tsc = spawnChild({
    name: 'tsc',
    command: process.execPath,
    args: [TSC, '--pretty', 'false'],
    cwd: draft.dir,
  });
  const abandon = (): void => void tsc.stop(0);
  signal?.addEventListener('abort', abandon);
  await tsc.exited;
  signal?.removeEventListener('abort', abandon);
  signal?.throwIfAborted();

  const own = path.relative(draft.dir, draft.source);
  const errors = tsc
    .output()
    .split(/\n(?=\S)/)
    .filter((error) => error.startsWith(`${own}(`))
    .map((error) => draft.name + error.slice(own.length).trimEnd());
  const more = errors.length > MOST_ERRORS ? [`and ${errors.length - MOST_ERRORS} more`] : [];
  return [...errors.slice(0, MOST_ERRORS), ...more].join('\n') || undefined;
}

/** A whole room may open a lab's page at once, and shares one run of the compiler. */
const latest = new Map<string, { digest: string; errors: Promise<string | undefined> }>();

/** The compiler's message for the lab's broken file as it is on disk, if it has one. */
export async function compileErrorOf(lab: Lab): Promise<string | undefined> {
  const text = await readFile(sourceFile(lab, 'broken'), 'utf8').catch(() => undefined);
  if (text === undefined) return `${sourcePath(lab, 'broken')} is missing.`;
  const digest = hash('sha1', text);
  if (latest.get(lab.id)?.digest !== digest)
    latest.set(lab.id, { digest, errors: askCompiler(lab, text, digest) });
  return latest.get(lab.id)?.errors.catch((error: unknown) => {
    latest.delete(lab.id);
    throw error;
  });
}

async function askCompiler(lab: Lab, text: string, digest: string): Promise<string | undefined> {
  const record = path.join(compiledRoot, lab.id, 'types.json');
  const recorded = await readFile(record, 'utf8')
    .then((json) => JSON.parse(json) as { digest: string; errors?: string })
    .catch(() => undefined);
  const known = recorded?.digest === digest ? recorded : undefined;
  // An error is looked at again where that is possible: its cause may have lain in another file.
  if (!existsSync(TSC) || (known && !known.errors)) return known?.errors;

  await using draft = await layOutDraft(lab, sourceFile(lab, 'broken'), text);
  const errors = await typeErrorsIn(lab, draft);
  // The record only saves time, and its folder may be read-only.
  await writeFile(record, JSON.stringify({ digest, errors })).catch(() => undefined);
  return errors;
}
