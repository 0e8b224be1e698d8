import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import { repoRoot } from '../paths.js';

/** It looks up names that only compose knows. Prometheus loads it by a pattern, which may match nothing. */
const COMPOSE_ONLY = 'exporters.yml';

/**
 * Does for a plain process what a service's volumes do for a container: a mounted folder is copied under
 * `dir` through `rewrite`, and a named volume is a folder there that outlives the run.
 * Returns a function that points the container path in a flag or a setting at its folder.
 */
export async function mount(
  volumes: string[],
  dir: string,
  rewrite: (text: string) => string,
): Promise<(text: string) => string> {
  const folders = new Map<string, string>();
  for (const volume of volumes) {
    const [source = '', target = ''] = volume.split(':');
    const isNamed = !source.startsWith('.');
    const folder = join(dir, isNamed ? 'data' : 'config');
    if (isNamed) await mkdir(folder, { recursive: true });
    else await copyThrough(rewrite, join(repoRoot, source), folder);
    folders.set(target, folder);
  }
  // The path is the whole text, or follows a flag's "=".
  return (text) =>
    text.replace(/(?<=^|=)\/.*/, (path) => {
      const [target, folder] = [...folders].find(([mounted]) => path.startsWith(mounted)) ?? [];
      return target ? folder + path.slice(target.length) : path;
    });
}

async function copyThrough(rewrite: (text: string) => string, from: string, to: string): Promise<void> {
  await rm(to, { recursive: true, force: true });
  for (const entry of await readdir(from, { recursive: true, withFileTypes: true })) {
    if (!entry.isFile() || entry.name === COMPOSE_ONLY) continue;
    const source = join(entry.parentPath, entry.name);
    const copy = join(to, relative(from, source));
    await mkdir(dirname(copy), { recursive: true });
    await writeFile(copy, rewrite(await readFile(source, 'utf8')));
  }
}
