import { chmod, mkdir, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { defaultDir } from '../paths.js';
import { removePostgresData } from '../postgres/placement.js';
import type { StackOptions } from '../types.js';
import { claimDir } from './record.js';

/** Takes the folder for a stack's data and logs. Closing it deletes a temporary one. */
export async function openFolder(
  options: StackOptions,
): Promise<{ dir: string; close: () => Promise<void> }> {
  if (options.dir !== undefined || !options.freePorts) {
    const dir = resolve(options.dir ?? defaultDir());
    await mkdir(dir, { recursive: true });
    return { dir, close: await claimDir(dir) };
  }
  const dir = await mkdtemp(join(tmpdir(), 'spanlab-'));
  await chmod(dir, 0o711); // Under root, PostgreSQL's user must pass through.
  await claimDir(dir);
  return {
    dir,
    async close() {
      await removePostgresData(join(dir, 'postgres'));
      await rm(dir, { recursive: true, force: true });
    },
  };
}
