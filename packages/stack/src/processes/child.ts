import { spawn } from 'node:child_process';
import { StackError } from '../errors.js';
import type { Environment } from '../types.js';
import { openLog } from './log.js';
import { noteProcess, signalGroup, stopWhenOrphaned } from './orphans.js';
import { waitFor } from './wait-for.js';

export interface ChildOptions {
  /** For messages. */
  name: string;
  command: string;
  args?: readonly string[];
  cwd?: string;
  /** Added to this process's environment; `undefined` removes a variable. */
  env?: Environment;
  /** With `false`, `env` is all that it gets. */
  inheritEnv?: boolean;
  /** Standard output and error are appended here. */
  logFile?: string;
  /** What asks this program to end in good order. Default: SIGTERM. */
  stopSignal?: NodeJS.Signals;
  /** The folder of the stack that it belongs to. If it is left running, the next start from there ends it. */
  stackDir?: string;
  uid?: number;
  gid?: number;
}

export interface Exit {
  code: number | null;
  signal: NodeJS.Signals | null;
}

export interface Child {
  /** Undefined once it has ended. */
  readonly pid: number | undefined;
  readonly exited: Promise<Exit>;
  /** The last 64 kB that it printed. */
  output(): string;
  /** Waits until `check` holds. If the child ends first or time runs out, it is stopped and this throws. */
  ready(check: () => unknown, options?: { timeoutMs?: number; signal?: AbortSignal }): Promise<void>;
  signal(signal: NodeJS.Signals): void;
  /** Sends `signal` (default: the stop signal), and SIGKILL after `graceMs` (default 30 s). */
  stop(graceMs?: number, signal?: NodeJS.Signals): Promise<Exit>;
}

/**
 * Starts a program that cannot outlive this process. It gets a process group of its own, so Ctrl-C reaches
 * only the parent, which can then stop its children in order.
 */
export function spawnChild(options: ChildOptions): Child {
  const { name, command, args = [], cwd, logFile, stackDir, stopSignal = 'SIGTERM', uid, gid } = options;
  const env = { ...(options.inheritEnv !== false && process.env), ...options.env };
  const child = spawn(command, args, {
    cwd,
    env,
    uid,
    gid,
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const release = child.pid === undefined ? undefined : stopWhenOrphaned(child.pid, stopSignal);
  const forget = child.pid && stackDir ? noteProcess(stackDir, child.pid, stopSignal) : undefined;
  const log = openLog(logFile);
  child.stdout.setEncoding('utf8').on('data', log.write);
  child.stderr.setEncoding('utf8').on('data', log.write);
  child.on('error', (error) => log.write(`${error.message}\n`));

  let pid = child.pid;
  child.on('exit', () => {
    // Whatever it left in its group would keep the pipes, and perhaps the port, open.
    if (pid !== undefined) signalGroup(pid, 'SIGKILL');
    pid = undefined;
    release?.();
    forget?.();
  });
  const exited = new Promise<Exit>((resolve) => {
    child.on('close', (code, signal) => {
      log.close();
      resolve({ code, signal });
    });
  });

  async function stop(graceMs = 30_000, signal = stopSignal): Promise<Exit> {
    child.kill(signal);
    child.kill('SIGCONT');
    const timer = setTimeout(() => child.kill('SIGKILL'), graceMs);
    return exited.finally(() => clearTimeout(timer));
  }

  return {
    get pid() {
      return pid;
    },
    exited,
    output: log.tail,
    signal: (signal) => void child.kill(signal),
    stop,
    async ready(check, waitOptions) {
      try {
        await waitFor(`${name} to be ready`, () => pid === undefined || check(), waitOptions);
      } catch (error) {
        await stop(5000);
        if (!(error instanceof StackError)) throw error;
        throw new StackError(`${error.message} ${lastWords(log.tail(), logFile)}`);
      }
      if (pid !== undefined) return;
      const { code, signal } = await exited;
      const how = signal ?? `exit code ${code}`;
      throw new StackError(`${name} ended before it was ready (${how}). ${lastWords(log.tail(), logFile)}`);
    },
  };
}

/** Runs a program to its end and returns what it printed. Throws if it fails. */
export async function runChild(options: ChildOptions, signal?: AbortSignal): Promise<string> {
  signal?.throwIfAborted();
  const child = spawnChild(options);
  const abandon = (): void => void child.stop(2000);
  signal?.addEventListener('abort', abandon);
  const { code } = await child.exited;
  signal?.removeEventListener('abort', abandon);
  signal?.throwIfAborted();
  if (code !== 0)
    throw new StackError(`${options.name} failed. ${lastWords(child.output(), options.logFile)}`);
  return child.output();
}

function lastWords(output: string, logFile: string | undefined): string {
  // Stack frames would push the error's message out of view.
  const lines = output
    .trim()
    .split('\n')
    .filter((line) => line.trim() && !/^\s+at /.test(line))
    .slice(-12);
  const where = logFile ? `Its log is ${logFile}, and ends:` : 'It printed:';
  return output.trim()
    ? [where, ...lines.map((line) => `  ${line.slice(0, 400)}`)].join('\n')
    : 'It printed nothing.';
}
