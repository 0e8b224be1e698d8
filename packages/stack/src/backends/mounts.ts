import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import { repoRoot } from '../paths.js';

/** Names containers that exist only in compose. Prometheus takes a missing target file as an empty one. */
const COMPOSE_ONLY = 'exporters.yml';

/**
 * Does for a plain process what a service's volumes do for a container: a mounted folder is copied under
 * `dir` through `rewrite`, and a named volume is a folder there that outlives the run.
 * Returns a function that points a flag's container path at its folder.
 */
export async function mount(
  volumes: string[],
  dir: string,
  rewrite: (text: string) => string,
): Promise<(flag: string) => string> {
  const folders = new Map<string, string>();
  for (const volume of volumes) {
    const [source = '', target = ''] = volume.split(':');
    const isNamed = !source.startsWith('.');
    const folder = join(dir, isNamed ? 'data' : 'config');
    if (isNamed) await mkdir(folder, { recursive: true });
    else await copyThrough(rewrite, join(repoRoot, source), folder);
    folders.set(target, folder);
  }
  return (flag) => {
    const [target, folder] = [...folders].find(([path]) => flag.includes(`=${path}`)) ?? [];
    return target ? flag.replace(`=${target}`, () => `=${folder}`) : flag;
  };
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
