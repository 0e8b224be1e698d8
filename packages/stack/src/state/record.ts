import { existsSync } from 'node:fs';
import { readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { uptime } from 'node:os';
import { join } from 'node:path';
import { StackError } from '../errors.js';
import { defaultDir } from '../paths.js';
import { isRunning, readIdentity, writeIdentity } from '../processes/identity.js';
import { endNotedProcesses } from '../processes/orphans.js';
import { waitFor } from '../processes/wait-for.js';
import type { StackInfo, StackOptions } from '../types.js';

const RECORD = 'stack.json';
const LOCK = 'stack.pid';
/** Tells the lock's process from a later one with the same id. */
const OWNER = 'stack.owner';
const STOPPING = 'stack.stopping';

/**
 * Takes `dir` for this process, since two servers on one data folder would ruin it, and ends what a killed stack
 * left running from it. Returns the release.
 */
export async function claimDir(
  dir: string,
  { signal, onProgress }: Pick<StackOptions, 'signal' | 'onProgress'> = {},
): Promise<() => Promise<void>> {
  const unlock = async (): Promise<void> => {
    for (const name of [RECORD, LOCK, OWNER, STOPPING]) await rm(join(dir, name), { force: true });
  };
  const isStopping = async (): Promise<boolean> =>
    existsSync(join(dir, STOPPING)) && (await ownerOf(dir)) !== undefined;
  if (await isStopping()) {
    onProgress?.('Waiting for the last stack to stop');
    await waitFor(`the stack in ${dir} to stop`, async () => !(await isStopping()), { signal });
  }
  const owner = await ownerOf(dir);
  if (owner !== undefined) {
    throw new StackError(
      `A stack already runs from ${dir} (process ${owner}). Stop it first with Ctrl-C or "kill ${owner}".`,
    );
  }
  await unlock();
  await writeFile(join(dir, LOCK), String(process.pid), { flag: 'wx' });
  writeIdentity(join(dir, OWNER), process.pid);
  const ended = await endNotedProcesses(dir);
  if (ended > 0) onProgress?.(`Ended what an earlier start left running (${ended} of its processes)`);
  return async () => {
    await endNotedProcesses(dir);
    await unlock();
  };
}

/** Announces a stack that is ready. The record holds keys, so only its owner may read it. */
export async function writeRecord(dir: string, info: StackInfo): Promise<void> {
  const draft = join(dir, `${RECORD}.draft`);
  await writeFile(draft, `${JSON.stringify(info, null, 2)}\n`, { mode: 0o600 });
  await rename(draft, join(dir, RECORD));
}

/** From here on no lab picks this stack, and a new start waits for its folder. */
export async function withdrawRecord(dir: string): Promise<void> {
  await rm(join(dir, RECORD), { force: true });
  if (existsSync(dir)) await writeFile(join(dir, STOPPING), '');
}

/** The stack that runs from `dir` and is ready; by default the one that `npm start` began. */
export async function findRunningStack(dir: string = defaultDir()): Promise<StackInfo | undefined> {
  if ((await ownerOf(dir)) === undefined) return undefined;
  const text = await readFile(join(dir, RECORD), 'utf8').catch(() => undefined);
  return text === undefined ? undefined : (JSON.parse(text) as StackInfo);
}

/** Whether a stack took `dir`, and ended without releasing it. */
export function isAbandoned(dir: string): boolean {
  const owner = readIdentity(join(dir, OWNER));
  return owner !== undefined && !isRunning(owner);
}

async function ownerOf(dir: string): Promise<number | undefined> {
  const lock = join(dir, LOCK);
  try {
    const pid = Number(await readFile(lock, 'utf8'));
    const owner = readIdentity(join(dir, OWNER));
    if (owner?.pid === pid) return isRunning(owner) ? pid : undefined;
    // An earlier version wrote the id alone. After a reboot, that may be some other program's.
    if ((await stat(lock)).mtimeMs < Date.now() - uptime() * 1000) return undefined;
    return pid > 0 && process.kill(pid, 0) ? pid : undefined;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPERM') return undefined;
    return Number(await readFile(lock, 'utf8')); // It lives, and belongs to another user.
  }
}
