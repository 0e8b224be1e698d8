import { mkdir, mkdtemp, realpath, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { appFolder, isYaml, repositoryRoot, sourceFile, sourcePath } from '../catalogue/files.js';
import { originalOf } from '../catalogue/originals.js';
import type { Lab } from '../lab.js';
import { emit } from './emit.js';
import { rootDirsOf } from './imports.js';

/** A file's text at one moment, laid out in a temporary folder as the lab's broken file. */
export interface Draft extends AsyncDisposable {
  dir: string;
  source: string;
  text: string;
  rootDirs: string[];
  /** What is run: `source` once it is compiled, or `source` itself if that needs no compiler. */
  output: string;
  /** What the attendee calls the file. */
  name: string;
}

/** Nothing is written to the checkout, so a running stack sees no change and `labs/` may be read-only. */
export async function layOutDraft(lab: Lab, file: string, text: string): Promise<Draft> {
  const dir = await realpath(await mkdtemp(path.join(tmpdir(), 'spanlab-edit-')));
  const folder = path.join(dir, 'labs', lab.id);
  const source = path.join(dir, sourcePath(lab, 'broken'));
  await mkdir(folder, { recursive: true });
  await writeFile(source, text);
  await writeFile(path.join(dir, 'package.json'), '{ "type": "module" }');
  await symlink(path.join(repositoryRoot, 'node_modules'), path.join(dir, 'node_modules'));

  for (const [former, today] of Object.entries(lab.formerImports ?? {})) {
    const target = path.join(repositoryRoot, today).replace(/\.ts$/, '.js');
    const forwarder = path.join(folder, `${former.replace(/\.js$/, '')}.ts`);
    await writeFile(
      forwarder,
      `export * from ${JSON.stringify(path.relative(path.dirname(forwarder), target))};\n`,
    );
  }

  const inCheckout = path.relative(repositoryRoot, file);
  const rootDirs = [folder, path.dirname(folder), dir, ...rootDirsOf(lab.id)];
  return {
    dir,
    source,
    text,
    output: isYaml(lab) ? source : path.join(dir, 'edit.js'),
    rootDirs: [...rootDirs, path.join(appFolder(lab.app), 'src'), repositoryRoot, path.dirname(file)],
    name: inCheckout.startsWith('..') ? file : inCheckout,
    [Symbol.asyncDispose]: () => rm(dir, { recursive: true, force: true, maxRetries: 3 }),
  };
}

/** Writes the draft's `output`. Resolves to the message if it cannot. */
export async function compileDraft(lab: Lab, draft: Draft, inlinesLabs = false): Promise<string | undefined> {
  if (isYaml(lab)) return undefined;
  const errors = await emit({ ...draft, forWeb: lab.app === 'web', inlinesLabs });
  return errors?.replaceAll(path.relative(repositoryRoot, draft.source), draft.name);
}

/** The lab's broken file as it was before any edit, compiled. */
export async function compileOriginal(lab: Lab, inlinesLabs = false): Promise<Draft> {
  const draft = await layOutDraft(lab, sourceFile(lab, 'broken'), originalOf(lab) ?? '');
  const fault = await compileDraft(lab, draft, inlinesLabs);
  if (!fault) return draft;
  await draft[Symbol.asyncDispose]();
  throw new Error(`The lab's original file does not compile.\n${fault}`);
}
