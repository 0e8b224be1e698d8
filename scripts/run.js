import { spawn } from 'node:child_process';
import { constants } from 'node:os';
import { fileURLToPath } from 'node:url';

/** The checkout, or the installed package. */
export const root = fileURLToPath(new URL('..', import.meta.url));

const STOP_SIGNALS = /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP']);

Object.assign(process.env, {
  NEXT_TELEMETRY_DISABLED: '1',
  TURBO_TELEMETRY_DISABLED: '1',
  CHECKPOINT_DISABLE: '1', // Prisma
  SCARF_ANALYTICS: 'false',
});

/** A failure whose message says what to do, so it needs no stack trace. */
export class SetupError extends Error {}

/**
 * Runs a program to its end, and passes on requests to stop.
 *
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnOptions} [options]
 * @returns {Promise<number>} Its exit code.
 */
export function run(command, args, options) {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { stdio: 'inherit', ...options });
    const release = stopWhenOrphaned(child.pid);
    child.on('exit', release);
    const forward = (/** @type {NodeJS.Signals} */ signal) => child.kill(signal);
    for (const signal of STOP_SIGNALS) process.on(signal, forward);
    child.on('error', (error) => reject(new SetupError(`Cannot run ${command}: ${error.message}.`)));
    child.on('close', (code, signal) => {
      for (const name of STOP_SIGNALS) process.off(name, forward);
      resolve(signal ? 128 + constants.signals[signal] : (code ?? 1));
    });
  });
}

/**
 * Sees that a child gets SIGTERM if this process is killed: a shell reads a pipe from us, and notices its end.
 *
 * @param {number | undefined} pid
 * @returns {() => void} Sends that shell away.
 */
function stopWhenOrphaned(pid) {
  if (pid === undefined || process.platform === 'win32') return () => undefined;
  const { stdin } = spawn('/bin/sh', ['-c', `read -r _ || kill ${pid}`], {
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: true,
  });
  stdin.on('error', () => undefined);
  return () => void stdin.end('\n');
}

/**
 * Runs one step of the set-up. All that it prints goes to standard error, which leaves standard output to `--json`.
 *
 * @param {string} failure What to tell the user if it fails.
 * @param {string} command
 * @param {string[]} args
 * @param {NodeJS.ProcessEnv} [env]
 */
export async function step(failure, command, args, env) {
  let interrupted = false;
  const notice = () => (interrupted = true);
  for (const signal of STOP_SIGNALS) process.on(signal, notice);
  const code = await run(command, args, {
    cwd: root,
    stdio: ['ignore', 2, 2],
    env: { ...process.env, ...env },
  });
  for (const signal of STOP_SIGNALS) process.off(signal, notice);
  if (interrupted) process.exit(130);
  if (code !== 0) throw new SetupError(failure);
}

/** @param {() => Promise<number | undefined>} main Resolves to the exit code, unless it has set that itself. */
export async function exitWith(main) {
  try {
    process.exitCode = (await main()) ?? process.exitCode;
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    console.error(error.message);
    process.exitCode = 2;
  }
}
