import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { cacheDir } from '../paths.js';
import type { Environment } from '../types.js';

/**
 * The cached program `name`, made by `fetchInto` if there is none yet. That works in a scratch folder and returns
 * the finished file, so neither an interrupted download nor two at once leave half a program behind.
 */
export async function cachedProgram(
  name: string,
  env: Environment,
  fetchInto: (scratch: string) => Promise<string>,
): Promise<string> {
  const folder = join(cacheDir(env), name);
  const program = join(folder, 'mongod');
  if (existsSync(program)) return program;
  await mkdir(folder, { recursive: true });
  const scratch = await mkdtemp(join(folder, 'download-'));
  try {
    await rename(await fetchInto(scratch), program);
    return program;
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
