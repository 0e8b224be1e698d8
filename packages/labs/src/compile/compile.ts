import { hash } from 'node:crypto';
import { existsSync, globSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { loadDefinition } from '../catalogue/catalogue.js';
import {
  type CompiledLab,
  compiledRoot,
  isYaml,
  labIds,
  labsRoot,
  manifestFile,
  repositoryRoot,
} from '../catalogue/files.js';
import { keepOriginals } from '../catalogue/originals.js';
import { emit } from './emit.js';
import { builtFileOf, rootDirsOf } from './imports.js';

const isSide = (name: string): boolean => /^(broken\.ts|fixed\.ts|steps\/)/.test(name);

/**
 * Compiles the labs whose files changed. It is the last step of every build, and a mistake in a lab never fails
 * it: the manifest records the mistake, and the rest of the stack starts.
 */
export async function compileLabs(): Promise<void> {
  const before = existsSync(manifestFile) ? readFileSync(manifestFile, 'utf8') : '[]';
  const known = new Map((JSON.parse(before) as CompiledLab[]).map((lab) => [lab.id, lab]));
  const ids = labIds();
  keepOriginals(ids.map((id) => ({ id })));

  const labs: CompiledLab[] = [];
  let sharedDone = false;
  for (const id of ids) {
    const kept = known.get(id);
    if (kept && kept.stamp === stampOf(id, kept.app) && !kept.fault) {
      labs.push(kept);
      continue;
    }
    if (!sharedDone) for (const name of sourcesIn(labsRoot, '*.ts')) await emitFile(name, [], false);
    sharedDone = true;
    // The catalogue says why a lab is left out, each time that it is loaded.
    labs.push(
      ...(await compileLab(id).then(
        (lab) => [lab],
        () => [],
      )),
    );
  }

  for (const id of known.keys()) {
    if (!ids.includes(id)) rmSync(path.join(compiledRoot, id), { recursive: true, force: true });
  }
  const after = JSON.stringify(labs);
  mkdirSync(compiledRoot, { recursive: true });
  if (after !== before || !existsSync(manifestFile)) writeFileSync(manifestFile, after);
}

async function compileLab(id: string): Promise<CompiledLab> {
  const faults = new Map<string, string | undefined>();
  const names = [
    ...new Set([...(isYaml({ id }) ? [] : ['broken.ts']), ...sourcesIn(path.join(labsRoot, id), '**/*.ts')]),
  ];
  const emitAll = async (some: string[], forWeb: boolean): Promise<void> => {
    for (const name of some) faults.set(name, await emitFile(path.join(id, name), rootDirsOf(id), forWeb));
  };

  await emitAll(
    names.filter((name) => !isSide(name)),
    false,
  );
  const { app, switches, standsFor, swaps } = await loadDefinition(id);
  await emitAll(names.filter(isSide), app === 'web');

  const inService = app === 'web' ? undefined : standsFor;
  const own = inService && switches === 'request' ? { [inService]: 'switch.ts' } : {};
  const built = (source: string): string =>
    path.relative(repositoryRoot, builtFileOf(path.join(repositoryRoot, source)) ?? source);
  const swapped = Object.entries({ ...own, ...swaps }).filter(([, name]) => {
    const fault = faults.has(name) ? faults.get(name) : `There is no labs/${id}/${name}.`;
    if (fault) console.error(`labs/${id} cannot switch to its broken version. ${fault}`);
    return !fault;
  });
  return {
    id,
    app,
    switches,
    standsFor,
    swaps: Object.fromEntries(swapped.map(([file, name]) => [built(file), built(`labs/${id}/${name}`)])),
    replaces: inService && switches === 'process' ? built(inService) : undefined,
    fault: faults.get('broken.ts'),
    stamp: stampOf(id, app),
  };
}

function emitFile(name: string, rootDirs: string[], forWeb: boolean): Promise<string | undefined> {
  const output = path.join(compiledRoot, name.replace(/\.ts$/, '.js'));
  return emit({ source: path.join(labsRoot, name), output, rootDirs, forWeb });
}

function sourcesIn(folder: string, pattern: string): string[] {
  return globSync(pattern, { cwd: folder }).filter((name) => !/^attempts\/|\.test\.ts$/.test(name));
}

/** A lab's bundle for web holds parts of web and of its packages. */
function stampOf(id: string, app: string): string {
  const patterns = ['labs/*.ts', `labs/${id}/{*,steps/*}.{ts,json}`, 'packages/labs/dist/compile/*.js'];
  if (app === 'web') patterns.push('apps/web/src/**/*.ts', 'package-lock.json');
  const versions = globSync(patterns, { cwd: repositoryRoot })
    .sort()
    .map((file) => {
      const { mtimeMs, size } = statSync(path.join(repositoryRoot, file));
      return [file, mtimeMs, size];
    });
  return hash('sha1', JSON.stringify(versions));
}
