import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';

/** One process. Its id alone would not do, since the system gives an id out again. */
export interface Identity {
  pid: number;
  started: string;
}

/** Undefined if there is no such process, or it has ended and waits only to be reaped. */
export function identityOf(pid: number): Identity | undefined {
  try {
    const [state, started] = process.platform === 'linux' ? fromProc(pid) : fromPs(pid);
    return state.startsWith('Z') ? undefined : { pid, started };
  } catch {
    return undefined;
  }
}

export function isRunning({ pid, started }: Identity): boolean {
  return identityOf(pid)?.started === started;
}

/** Notes in `file` which process `pid` is now. */
export function writeIdentity(file: string, pid: number, more: object = {}): void {
  const identity = identityOf(pid);
  if (identity) writeFileSync(file, JSON.stringify({ ...identity, ...more }), { mode: 0o600 });
}

/** Undefined if the file is missing or damaged. */
export function readIdentity(file: string): (Identity & Record<string, unknown>) | undefined {
  try {
    const noted = JSON.parse(readFileSync(file, 'utf8')) as Identity & Record<string, unknown>;
    return Number.isInteger(noted.pid) && noted.pid > 0 && typeof noted.started === 'string'
      ? noted
      : undefined;
  } catch {
    return undefined;
  }
}

/** The start counts clock ticks since the boot, so neither a change of the time nor a sleep moves it. */
function fromProc(pid: number): [state: string, started: string] {
  const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
  // The program's name comes first, and may hold spaces and brackets.
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  const boot = readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim();
  return [fields[0] ?? '', `${boot} ${fields[19]}`];
}

function fromPs(pid: number): [state: string, started: string] {
  const line = execFileSync('/bin/ps', ['-o', 'stat=,lstart=', '-p', String(pid)], {
    encoding: 'utf8',
    stdio: 'pipe',
    env: { LC_ALL: 'C', TZ: 'UTC' },
  });
  const [state = '', ...started] = line.trim().split(/\s+/);
  return [state, started.join(' ')];
}
