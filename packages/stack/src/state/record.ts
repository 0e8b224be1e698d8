import { readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { uptime } from 'node:os';
import { join } from 'node:path';
import { StackError } from '../errors.js';
import { defaultDir } from '../paths.js';
import type { StackInfo } from '../types.js';

const RECORD = 'stack.json';
const LOCK = 'stack.pid';

/** Takes `dir` for this process, since two servers on one data folder would ruin it. Returns the release. */
export async function claimDir(dir: string): Promise<() => Promise<void>> {
  const lock = join(dir, LOCK);
  const release = async (): Promise<void> => {
    await rm(join(dir, RECORD), { force: true });
    await rm(lock, { force: true });
  };
  const owner = await ownerOf(dir);
  if (owner !== undefined) {
    throw new StackError(
      `A stack already runs from ${dir} (process ${owner}). Stop it first with Ctrl-C or "kill ${owner}".`,
    );
  }
  await release();
  await writeFile(lock, String(process.pid), { flag: 'wx' });
  return release;
}

/** Announces a stack that is ready. The record holds keys, so only its owner may read it. */
export async function writeRecord(dir: string, info: StackInfo): Promise<void> {
  const draft = join(dir, `${RECORD}.draft`);
  await writeFile(draft, `${JSON.stringify(info, null, 2)}\n`, { mode: 0o600 });
  await rename(draft, join(dir, RECORD));
}

/** The stack that runs from `dir` and is ready; by default the one that `npm start` began. */
export async function findRunningStack(dir: string = defaultDir()): Promise<StackInfo | undefined> {
  if ((await ownerOf(dir)) === undefined) return undefined;
  const text = await readFile(join(dir, RECORD), 'utf8').catch(() => undefined);
  return text === undefined ? undefined : (JSON.parse(text) as StackInfo);
}

async function ownerOf(dir: string): Promise<number | undefined> {
  const lock = join(dir, LOCK);
  try {
    // After a reboot, the id in the file may be some other program's.
    if ((await stat(lock)).mtimeMs < Date.now() - uptime() * 1000) return undefined;
    const pid = Number(await readFile(lock, 'utf8'));
    return pid > 0 && process.kill(pid, 0) ? pid : undefined;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPERM') return undefined;
    return Number(await readFile(lock, 'utf8')); // It lives, and belongs to another user.
  }
}
