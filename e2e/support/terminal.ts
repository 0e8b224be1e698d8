import { execFileSync, spawn } from 'node:child_process';
import { delimiter } from 'node:path';
import { freePort, repoRoot, waitFor } from '@spanlab/stack';
import { onTestFinished } from 'vitest';

export interface Command {
  pid: number;
  stdout: string;
  stderr: string;
  ended: Promise<{ code: number | null; stdout: string; stderr: string }>;
  /** Waits until the text is printed. Throws with all the output if the command ends first. */
  prints(text: string): Promise<void>;
  /** Signals the whole foreground group, as a terminal does. */
  pressCtrlC(): void;
}

/** The shell of a user, which holds nothing that npm, the test runner or this checkout has added. */
function userEnvironment(): NodeJS.ProcessEnv {
  const own = /^(npm_|VITEST|NODE_ENV$|OTEL_|SENTRY_|DATABASE_URL$|MONGODB_URI$|SPANLAB_DIR$)/;
  const inherited = Object.entries(process.env).filter(([name]) => !own.test(name));
  const folders = (process.env.PATH ?? '')
    .split(delimiter)
    .filter((folder) => !folder.includes('node_modules'));
  return { ...Object.fromEntries(inherited), PATH: folders.join(delimiter) };
}

/** Runs a command as if it were typed. What still runs when the test ends is stopped. */
export function type([program, ...args]: string[], { cwd = repoRoot, env = {} } = {}): Command {
  const child = spawn(program!, args, {
    cwd,
    env: { ...userEnvironment(), ...env },
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let running = true;
  const command: Command = {
    pid: child.pid!,
    stdout: '',
    stderr: '',
    ended: new Promise((resolve, reject) => {
      child.on('error', reject).on('close', (code) => {
        running = false;
        resolve({ code, stdout: command.stdout, stderr: command.stderr });
      });
    }),
    async prints(text) {
      const output = () => command.stdout + command.stderr;
      await waitFor(`"${text}"`, () => !running || output().includes(text), { timeoutMs: 900_000 });
      if (!output().includes(text)) throw new Error(`It ended without printing "${text}":\n${output()}`);
    },
    pressCtrlC: () => process.kill(-command.pid, 'SIGINT'),
  };
  child.stdout.setEncoding('utf8').on('data', (text) => (command.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (command.stderr += text));
  onTestFinished(async () => {
    if (running) command.pressCtrlC();
    await command.ended;
  }, 120_000);
  return command;
}

/** Settings that move every app to a free port and keep the seed small. */
export async function privateSettings(): Promise<Record<string, string>> {
  const settings: Record<string, string> = { SEED_PLAYERS: '20', SEED_ITEMS: '200' };
  for (const app of ['WEB', 'GATEWAY', 'ORDERS', 'LEADERBOARD', 'PARTNERS', 'INSPECTOR', 'WORKSHOP']) {
    settings[`SPANLAB_${app}_PORT`] = String(await freePort());
  }
  return settings;
}

interface Process {
  pid: number;
  parent: number;
  command: string;
}

/** Every process on the machine that has not ended. */
function processes(): Process[] {
  const lines = execFileSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,stat=,args='], { encoding: 'utf8' })
    .trim()
    .split('\n');
  return lines
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state]) => !state?.startsWith('Z'))
    .map(([pid, parent, , ...words]) => ({
      pid: Number(pid),
      parent: Number(parent),
      command: words.join(' '),
    }));
}

export function descendantsOf(pid: number, all = processes()): Process[] {
  return all
    .filter(({ parent }) => parent === pid)
    .flatMap((child) => [child, ...descendantsOf(child.pid, all)]);
}

export function survivorsOf(earlier: Process[]): Process[] {
  return processes().filter((now) => earlier.some(({ pid }) => pid === now.pid));
}
