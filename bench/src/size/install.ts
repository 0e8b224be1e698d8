import { lstatSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { npm } from '../npm.js';

export interface Install {
  packages: number;
  /** The sum of the files' sizes. */
  megabytes: number;
  /** The sum of their blocks and their folders'. */
  diskMegabytes: number;
}

/** Makes an empty project in `folder`, installs `wanted` into it, and measures its node_modules. */
export async function measureInstall(
  folder: string,
  wanted: string[],
  signal: AbortSignal,
): Promise<Install> {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{}');
  await npm(folder, ['install', ...wanted], signal);

  const modules = join(folder, 'node_modules');
  const { packages } = JSON.parse(readFileSync(join(modules, '.package-lock.json'), 'utf8')) as {
    packages: object;
  };
  let [bytes, blocks] = [0, 0];
  for (const name of readdirSync(modules, { recursive: true, encoding: 'utf8' })) {
    const entry = lstatSync(join(modules, name));
    if (entry.isFile()) bytes += entry.size;
    blocks += entry.blocks;
  }
  return {
    packages: Object.keys(packages).length,
    megabytes: bytes / 1e6,
    diskMegabytes: (blocks * 512) / 1e6,
  };
}
