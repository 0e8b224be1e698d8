import type { Environment } from '../types.js';
import { spawnChild, type Exit } from './child.js';
import { borrowPort, LOOPBACK } from './ports.js';
import { answers } from './wait-for.js';

export interface ServerOptions {
  /** For messages. */
  name: string;
  /** For `node`. */
  args: readonly string[];
  cwd: string;
  /** Its whole environment, besides PATH, HOME, TMPDIR and its address. */
  env: Environment;
  /** Abandons the start. */
  signal?: AbortSignal;
}

export interface Server {
  url: string;
  exited: Promise<Exit>;
  /** The last 64 kB that it printed. */
  output(): string;
  /** Sends the signal (default SIGTERM) and waits for the exit. After 30 s it sends SIGKILL. */
  stop(signal?: NodeJS.Signals): Promise<Exit>;
}

/** Starts a short-lived Node server on a free loopback port, given in PORT, and waits for `/health/ready`. */
export async function startServer({ env, signal, ...options }: ServerOptions): Promise<Server> {
  signal?.throwIfAborted();
  const { port, release } = await borrowPort();
  const url = `http://${LOOPBACK}:${port}`;
  const { PATH, HOME, TMPDIR } = process.env;
  const child = spawnChild({
    ...options,
    command: process.execPath,
    // A stray OTEL_* or NODE_OPTIONS would change what is measured.
    inheritEnv: false,
    env: { PATH, HOME, TMPDIR, HOST: LOOPBACK, HOSTNAME: LOOPBACK, PORT: String(port), ...env },
    // It may be stuck in a loop, and would then outlive a parent that was killed.
    stopSignal: 'SIGKILL',
  });
  void child.exited.then(release);
  await child.ready(() => answers(`${url}/health/ready`), { signal });
  return {
    url,
    exited: child.exited,
    output: child.output,
    stop: (how = 'SIGTERM') => child.stop(undefined, how),
  };
}
