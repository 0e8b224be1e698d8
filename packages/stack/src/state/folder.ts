import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { chmod, lstat, mkdir, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { defaultDir } from '../paths.js';
import { removePostgresData } from '../postgres/placement.js';
import { endNotedProcesses } from '../processes/orphans.js';
import type { StackOptions } from '../types.js';
import { claimDir, isAbandoned } from './record.js';

const PRIVATE_PREFIX = 'spanlab-stack-';

/** Takes the folder for a stack's data and logs. Closing it deletes a temporary one. */
export async function openFolder(
  options: StackOptions,
): Promise<{ dir: string; close: () => Promise<void> }> {
  await clearAbandoned();
  if (options.dir !== undefined || !options.freePorts) {
    const dir = resolve(options.dir ?? defaultDir());
    await mkdir(dir, { recursive: true });
    return { dir, close: await claimDir(dir, options) };
  }
  const dir = await mkdtemp(join(tmpdir(), PRIVATE_PREFIX));
  await chmod(dir, 0o711); // Under root, PostgreSQL's user must pass through.
  await claimDir(dir);
  return { dir, close: () => removePrivate(dir) };
}

async function removePrivate(dir: string): Promise<void> {
  await endNotedProcesses(dir);
  await removePostgresData(join(dir, 'postgres'));
  await rm(dir, { recursive: true, force: true });
}

/** Clears this user's private stacks whose process was killed, as that of `spanlab lab` may be. */
async function clearAbandoned(): Promise<void> {
  const names = await readdir(tmpdir()).catch(() => []);
  for (const dir of names.filter((name) => name.startsWith(PRIVATE_PREFIX)).map((it) => join(tmpdir(), it))) {
    try {
      const folder = await lstat(dir);
      if (folder.isDirectory() && folder.uid === process.getuid?.() && isAbandoned(dir))
        await removePrivate(dir);
    } catch {
      // Another start is clearing it, or the next one will.
    }
  }
}

/** A random key that is kept in `dir`, so that sign-ins outlast a restart and no two stacks share one. */
export async function keptSecret(dir: string, name: string): Promise<string> {
  const file = join(dir, `${name}.key`);
  const kept = await readFile(file, 'utf8').catch(() => '');
  if (kept) return kept;
  const secret = randomBytes(32).toString('hex');
  await writeFile(file, secret, { mode: 0o600 });
  return secret;
}

/** Deletes a stopped stack's data, logs and keys by name: `dir` may hold other things. */
export async function resetStack(dir: string = defaultDir()): Promise<void> {
  if (!existsSync(dir)) return;
  const release = await claimDir(dir);
  try {
    await removePostgresData(join(dir, 'postgres'));
    for (const name of ['mongo', 'backends', 'logs', 'checks', 'lab.key', 'session.key']) {
      await rm(join(dir, name), { recursive: true, force: true });
    }
  } finally {
    await release();
  }
}
