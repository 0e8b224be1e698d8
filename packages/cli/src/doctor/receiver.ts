import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { InputError, readTelemetry, type Telemetry } from '@spanlab/doctor';
import type { Stats } from '@spanlab/receiver/protocol';
import { get } from './http.js';

export interface Receiver {
  url: string;
  stats(): Promise<Stats>;
  /** The newest traces, with their logs, error reports and metrics. */
  newest(traces: number): Promise<Required<Telemetry>>;
  stop(): Promise<unknown>;
}

/** Runs the inspector in a thread, so that it answers while the rules run and cannot outlive this process. */
export async function startReceiver(
  host: string,
  port: number,
  defaults: NodeJS.ProcessEnv = {},
): Promise<Receiver> {
  const env = { ...defaults, ...process.env, HOST: host, PORT: String(port) };
  // In an installed package, scripts/bundle.js puts that file beside this one's bundle.
  const worker = new Worker(new URL('./inspector.js', import.meta.url), { env });
  try {
    const [url] = (await once(worker, 'message')) as [string];
    return {
      url,
      stats: async () => JSON.parse((await get(new URL('/api/stats', url))).toString()) as Stats,
      newest: async (traces) => readTelemetry(await get(new URL(`/api/evidence?limit=${traces}`, url))),
      stop: () => worker.terminate(),
    };
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(
      code === 'EADDRINUSE'
        ? `port ${port} is taken. Choose another with --port`
        : `The inspector cannot start. ${message}`,
    );
  }
}
