import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { waitUntil } from '../evidence/wait.js';

export interface Exit {
  code: number | null;
  signal: NodeJS.Signals | null;
}

export interface Server {
  url: string;
  /** The last 64 KB of its standard output and error. */
  output(): string;
  /** Sends the signal (SIGTERM by default) and waits for the exit. After 30 s it sends SIGKILL. */
  stop(signal?: NodeJS.Signals): Promise<Exit>;
}

export interface ServerOptions {
  name: string;
  /** For `node`. */
  args: string[];
  cwd: string;
  env: Record<string, string | undefined>;
  signal: AbortSignal;
}

const OUTPUT_LIMIT = 65_536;
const STOP_DEADLINE_MS = 30_000;
const START_DEADLINE_MS = 180_000;

/** Starts a Node server on a free loopback port, and waits for `/health/ready`. */
export async function startServer(options: ServerOptions, attemptsLeft = 3): Promise<Server> {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  // Nothing else is inherited: a stray OTEL_* or NODE_OPTIONS would change what the lab measures.
  const { PATH, HOME, TMPDIR } = process.env;
  const child = spawn(process.execPath, options.args, {
    cwd: options.cwd,
    env: { PATH, HOME, TMPDIR, HOST: '127.0.0.1', HOSTNAME: '127.0.0.1', PORT: `${port}`, ...options.env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });

  let output = '';
  const keep = (text: unknown): void => void (output = `${output}${text}`.slice(-OUTPUT_LIMIT));
  child.stdout.setEncoding('utf8').on('data', keep);
  child.stderr.setEncoding('utf8').on('data', keep);
  child.on('error', keep);

  const kill = (): void => void child.kill('SIGKILL');
  process.on('exit', kill);
  let running = true;
  const exited = new Promise<Exit>((resolve) => {
    child.on('close', (code, signal) => {
      running = false;
      process.off('exit', kill);
      resolve({ code, signal });
    });
  });

  async function stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<Exit> {
    child.kill(signal);
    const deadline = setTimeout(kill, STOP_DEADLINE_MS);
    return exited.finally(() => clearTimeout(deadline));
  }

  try {
    await waitUntil(`${options.name} to be ready`, async () => !running || (await isReady(url)), {
      signal: options.signal,
      timeoutMs: START_DEADLINE_MS,
    });
  } catch (error) {
    await stop('SIGKILL');
    throw error;
  }
  if (running) return { url, output: () => output, stop };
  // Another process can take the port between our finding it and the child's binding it.
  if (output.includes('EADDRINUSE') && attemptsLeft > 1) return startServer(options, attemptsLeft - 1);
  throw new Error(`${options.name} exited before it was ready. Its last output:\n${output.slice(-2000)}`);
}

async function isReady(url: string): Promise<boolean> {
  try {
    const response = await fetch(`${url}/health/ready`, { signal: AbortSignal.timeout(10_000) });
    await response.arrayBuffer();
    return response.ok;
  } catch {
    return false;
  }
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}
