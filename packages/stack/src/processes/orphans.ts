import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, rmdirSync, rmSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { identityOf, isRunning, readIdentity, writeIdentity, type Identity } from './identity.js';
import { waitFor } from './wait-for.js';

/** How long an orphan has to end in good order. Its databases are going too, so a longer drain gains nothing. */
const GRACE_SECONDS = 5;
const NOTES = 'processes';

const GUARD = `
  read -r _ && exit
  kill -s "$1" -- "-$2"; kill -s CONT -- "-$2"
  tenths=${GRACE_SECONDS * 10}
  while kill -s 0 -- "-$2"; do
    [ $((tenths -= 1)) -gt 0 ] || { kill -s KILL -- "-$2"; exit; }
    sleep 0.1
  done`;

/**
 * No handler of ours runs after SIGKILL, and macOS has no parent-death signal. A shell that reads a pipe from
 * us does see the end of it, and then ends the group of `pid`. The returned function sends that shell away.
 */
export function stopWhenOrphaned(pid: number, signal: NodeJS.Signals): () => void {
  const guard = spawn('/bin/sh', ['-c', GUARD, 'spanlab-guard', signal.slice(3), String(pid)], {
    detached: true,
    env: { PATH: `/bin:/usr/bin:${process.env.PATH}` },
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  guard.stdin.on('error', () => undefined);
  return () => void guard.stdin.end('\n');
}

let self: Identity | undefined;

/** Notes a process in `dir`, for when its guard is killed too. The returned function takes the note back. */
export function noteProcess(dir: string, pid: number, stopSignal: NodeJS.Signals): () => void {
  const file = join(dir, NOTES, `${pid}.json`);
  try {
    mkdirSync(join(dir, NOTES), { recursive: true, mode: 0o700 });
    writeIdentity(file, pid, { stopSignal, parent: (self ??= identityOf(process.pid)) });
  } catch {
    // On a full disk, the guard alone must do.
  }
  return () => rmSync(file, { force: true });
}

/** Ends the processes noted in `dir` that have outlived their parent, and says how many. */
export async function endNotedProcesses(dir: string): Promise<number> {
  const folder = join(dir, NOTES);
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => /^\d+\.json$/.test(name)) : [];
  const ended = await Promise.all(names.map((name) => endIfOrphaned(join(folder, name))));
  try {
    rmdirSync(folder);
  } catch {
    // There is none, or it is still in use.
  }
  return ended.filter(Boolean).length;
}

async function endIfOrphaned(file: string): Promise<boolean> {
  const note = readIdentity(file);
  if (note?.parent && isRunning(note.parent as Identity)) return false;
  // To signal the group of 1 is to signal every process.
  const isOrphan = note !== undefined && note.pid > 1 && isRunning(note);
  if (isOrphan) await end(note, isSignal(note.stopSignal) ? note.stopSignal : 'SIGTERM');
  rmSync(file, { force: true });
  return isOrphan;
}

async function end(orphan: Identity, stopSignal: NodeJS.Signals): Promise<void> {
  const what = `process ${orphan.pid}, which an earlier start left, to end`;
  const hasEnded = (): boolean => !isRunning(orphan);
  signalGroup(orphan.pid, stopSignal);
  signalGroup(orphan.pid, 'SIGCONT');
  await waitFor(what, hasEnded, { timeoutMs: GRACE_SECONDS * 1000 }).catch(() => undefined);
  if (!hasEnded()) signalGroup(orphan.pid, 'SIGKILL');
  await waitFor(what, hasEnded, { timeoutMs: 30_000 });
}

function isSignal(name: unknown): name is NodeJS.Signals {
  return typeof name === 'string' && Object.hasOwn(constants.signals, name);
}

export function signalGroup(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(-pid, signal);
  } catch {
    // The group is empty.
  }
}
