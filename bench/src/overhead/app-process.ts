import { fork } from 'node:child_process';
import { once } from 'node:events';
import type { Command, Listening, Usage } from './app/protocol.js';
import type { Setup } from './setups.js';

export interface AppOptions {
  setup: Setup;
  receiverPort: number;
  databaseUrl: string | undefined;
  /** More flags for Node, such as `--cpu-prof`. */
  flags: string[];
  signal: AbortSignal;
}

/** What all the apps of a run share. */
export type SharedOptions = Omit<AppOptions, 'setup' | 'receiverPort'>;

export interface AppProcess extends AsyncDisposable {
  url: string;
  /** From spawning to listening. */
  startup: { milliseconds: number; cpuMicroseconds: number };
  ask(command: Command): Promise<Usage>;
}

/** Starts the Nest app under one set-up. */
export async function startApp(options: AppOptions): Promise<AppProcess> {
  const { setup, signal } = options;
  const spawnedAt = performance.now();
  const child = fork(new URL('./app/main.js', import.meta.url), [setup.preload], {
    execArgv: ['--expose-gc', ...options.flags, ...(setup.flags ?? []), '--import', setup.preload],
    env: environment(options),
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  let errorOutput = '';
  child.stderr?.on('data', (chunk: Buffer) => (errorOutput = (errorOutput + chunk).slice(-2000)));
  const exited = once(child, 'exit');

  async function nextMessage<M>(): Promise<M> {
    const message = await Promise.race([once(child, 'message', { signal }), exited.then(() => undefined)]);
    if (!message) throw new Error(`The app under "${setup.label}" ended early:\n${errorOutput}`);
    return message[0] as M;
  }

  async function stop(): Promise<void> {
    // A normal exit lets Node write a profile.
    if (child.connected) child.disconnect();
    const deadline = setTimeout(() => child.kill('SIGKILL'), 10_000);
    await exited;
    clearTimeout(deadline);
  }

  const { port, usage } = await nextMessage<Listening>().catch(async (error: unknown) => {
    await stop();
    throw error;
  });
  return {
    url: `http://127.0.0.1:${port}`,
    startup: { milliseconds: performance.now() - spawnedAt, cpuMicroseconds: usage.cpuMicroseconds },
    ask(command) {
      if (child.connected) child.send(command);
      return nextMessage<Usage>();
    },
    [Symbol.asyncDispose]: stop,
  };
}

/** Nothing is inherited that could give one set-up another endpoint, sampler or preload. */
function environment({ setup, receiverPort, databaseUrl }: AppOptions): NodeJS.ProcessEnv {
  return {
    PATH: process.env.PATH,
    NODE_ENV: 'production',
    OVERHEAD_BASELINE: process.env.OVERHEAD_BASELINE,
    DATABASE_URL: databaseUrl,
    SENTRY_DSN: `http://bench@127.0.0.1:${receiverPort}/1`,
    DD_TRACE_AGENT_URL: `http://127.0.0.1:${receiverPort}`,
    OTEL_SERVICE_NAME: 'shop',
    OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${receiverPort}`,
    OTEL_EXPORTER_OTLP_PROTOCOL: 'http/protobuf',
    OTEL_METRIC_EXPORT_INTERVAL: '5000',
    // The other detectors call cloud metadata addresses.
    OTEL_NODE_RESOURCE_DETECTORS: 'host,process',
    ...setup.env,
  };
}
