import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { cacheDir } from '../paths.js';
import { identityOf } from '../processes/identity.js';
import type { Environment } from '../types.js';

/**
 * The program at `path` in the cached folder `name`. If there is none yet, `fetchInto` fills a scratch folder that
 * then takes that name, so neither an interrupted download nor two at once leave half a program behind.
 */
export async function cachedProgram(
  name: string,
  path: string,
  env: Environment,
  fetchInto: (scratch: string) => Promise<void>,
): Promise<string> {
  const folder = join(cacheDir(env), name);
  const program = join(folder, path);
  if (existsSync(program)) return program;
  await mkdir(cacheDir(env), { recursive: true });
  await clearAbandoned(cacheDir(env));
  const scratch = await mkdtemp(`${folder}-download-${process.pid}-`);
  try {
    await fetchInto(scratch);
    await rename(scratch, folder);
  } catch (error) {
    // Another start may have finished first.
    if (!existsSync(program)) throw error;
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
  return program;
}

export function isCached(name: string, path: string, env: Environment): boolean {
  return existsSync(join(cacheDir(env), name, path));
}

/** Deletes the scratch folders of processes that were killed. */
async function clearAbandoned(cache: string): Promise<void> {
  for (const name of await readdir(cache)) {
    const pid = Number(/-download-(\d+)-\w{6}$/.exec(name)?.[1]);
    if (pid && !identityOf(pid)) await rm(join(cache, name), { recursive: true, force: true, maxRetries: 3 });
  }
}
