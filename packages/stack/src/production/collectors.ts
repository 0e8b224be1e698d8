import { join } from 'node:path';
import { freePort, LOOPBACK } from '../processes/ports.js';
import { startService, type Service } from '../processes/service.js';
import { answers } from '../processes/wait-for.js';
import type { Environment } from '../types.js';
import { SETTINGS_DIR } from './programs.js';

/** Settings to lay over the files, by path: `{ 'exporters::prometheus::endpoint': '127.0.0.1:9000' }`. */
export type Overrides = Record<string, unknown>;

export interface Collector extends Service {
  /** The sum of one of its own metrics over all labels, or 0 if it has none yet. */
  metric(name: string): Promise<number>;
}

interface CollectorOptions {
  name: string;
  command: string;
  /** From infra/production. */
  files: string[];
  overrides: Overrides;
  /** Its whole environment. */
  env: Environment;
  dir: string;
  /** Answers any GET once the collector takes telemetry. */
  readyUrl: string;
}

/** Runs the router's program or Jaeger on the files as they are committed. */
export async function startCollector(options: CollectorOptions): Promise<Collector> {
  const { name, command, files, overrides, env, dir, readyUrl } = options;
  const port = await freePort();
  const metricsUrl = `http://${LOOPBACK}:${port}/metrics`;
  const service = await startService({
    name,
    command,
    args: [...files, 'own-metrics.yaml', `yaml:${JSON.stringify(overrides)}`].map(
      (file) => `--config=${file}`,
    ),
    cwd: SETTINGS_DIR,
    inheritEnv: false,
    env: { ...env, OWN_METRICS_HOST: LOOPBACK, OWN_METRICS_PORT: String(port) },
    logFile: join(dir, 'logs', `${name}.log`),
    // An OTLP receiver answers a GET with 405, and Jaeger's health check says 503 until all has started.
    isReady: async () => (await fetch(readyUrl)).status < 500 && answers(metricsUrl),
  });
  return Object.assign(service, {
    async metric(wanted: string): Promise<number> {
      const text = await (await fetch(metricsUrl)).text();
      const samples = text.matchAll(new RegExp(`^${wanted}(?:\\{.*\\})? (\\S+)$`, 'gm'));
      return [...samples].reduce((sum, [, value]) => sum + Number(value), 0);
    },
  });
}
