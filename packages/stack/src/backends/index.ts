import { join } from 'node:path';
import { StackError } from '../errors.js';
import { LOOPBACK } from '../processes/ports.js';
import { startService, type Service } from '../processes/service.js';
import { answers } from '../processes/wait-for.js';
import type { BackendName, Environment } from '../types.js';
import { chooseAddresses, moveToLoopback } from './addresses.js';
import { readComposeServices } from './compose-file.js';
import { mount } from './mounts.js';
import { findProgram, type ProgramOptions } from './programs.js';

export type { BackendName } from '../types.js';
export { readComposeServices } from './compose-file.js';
export { findProgram, type ProgramName } from './programs.js';

/** In starting order: each comes after those that it sends to. */
const READY_AT = {
  'victoria-logs': ['victoria-logs:9428', '/health'],
  alertmanager: ['alertmanager:9093', '/-/ready'],
  jaeger: ['jaeger:13133', '/status'],
  prometheus: ['prometheus:9090', '/-/ready'],
} as const satisfies Record<BackendName, readonly [address: string, path: string]>;

export interface BackendOptions extends ProgramOptions {
  /** Data goes to `<dir>/backends`, and logs to `<dir>/logs`. */
  dir: string;
  /** Gets the alerts, and a copy of all telemetry. It need not be up yet. */
  inspectorUrl: string;
  freePorts?: boolean;
  onCrash?: (name: BackendName, logFile: string) => void;
}

export interface Backends {
  urls: Record<'otlp' | 'jaeger' | 'prometheus' | 'alertmanager' | 'logs', string>;
  /** For the apps: where to send telemetry, and where web's links point. */
  env: Record<string, string>;
  services: ReadonlyMap<BackendName, Service>;
  stop: () => Promise<void>;
}

/**
 * Runs Jaeger, Prometheus, Alertmanager and VictoriaLogs as docker-compose.yml does: with its flags, settings
 * and mounted files. Only addresses and paths change, to loopback and to `dir`.
 */
export async function startBackends(options: BackendOptions): Promise<Backends> {
  const { dir, freePorts = false, signal, onProgress } = options;
  // A private stack must not forward to the vendor that the shell names.
  const env: Environment = { ...(freePorts ? {} : process.env), ...options.env };
  if (!['all', 'tail'].includes(env.SPANLAB_SAMPLING || 'all')) {
    throw new StackError(
      `SPANLAB_SAMPLING is ${JSON.stringify(env.SPANLAB_SAMPLING)}. Set it to "all" or "tail".`,
    );
  }
  const addresses = await chooseAddresses(options.inspectorUrl, freePorts, env);
  const url = (address: string): string => `http://${addresses.get(address)}`;
  const port = (address: string): string => new URL(url(address)).port;
  const services = await readComposeServices({
    ...env,
    PROMETHEUS_PORT: port('prometheus:9090'),
    ALERTMANAGER_PORT: port('alertmanager:9093'),
  });

  // Alertmanager first: it cannot be built, so its absence should not show only after ten minutes of building.
  const programs = new Map<BackendName, string>();
  for (const name of ['alertmanager', 'victoria-logs', 'jaeger', 'prometheus'] as const) {
    programs.set(name, await findProgram(name, options));
  }

  const running = new Map<BackendName, Service>();
  const stop = async (): Promise<void> => {
    for (const service of [...running.values()].toReversed()) await service.stop();
  };
  try {
    for (const name of Object.keys(READY_AT) as BackendName[]) {
      const { command = [], environment = {}, volumes = [] } = services[name] ?? {};
      const rewrite = (text: string): string => moveToLoopback(text, name, addresses);
      const withLocalPath = await mount(volumes, join(dir, 'backends', name), rewrite);
      const settings = Object.entries(environment).map(([key, value]) => [key, withLocalPath(value)]);
      const [address, path] = READY_AT[name];
      const logFile = join(dir, 'logs', `${name}.log`);
      const service = await startService({
        name,
        command: programs.get(name) ?? name,
        args: command.map(rewrite).map(withLocalPath),
        env: {
          ...Object.fromEntries(settings),
          OWN_METRICS_HOST: LOOPBACK,
          OWN_METRICS_PORT: port('jaeger:8888'),
        },
        logFile,
        stackDir: dir,
        isReady: () => answers(url(address) + path),
        signal,
        onCrash: () => options.onCrash?.(name, logFile),
      });
      running.set(name, service);
      onProgress?.(`${name} is ready`);
    }

    const urls = {
      otlp: url('jaeger:4318'),
      jaeger: url('jaeger:16686'),
      prometheus: url('prometheus:9090'),
      alertmanager: url('alertmanager:9093'),
      logs: url('victoria-logs:9428'),
    };
    const links = {
      LOGS_UI_URL: urls.logs,
      PROMETHEUS_UI_URL: urls.prometheus,
      ...((await hasUi(urls.jaeger)) && { JAEGER_UI_URL: urls.jaeger }),
    };
    return { urls, env: { OTEL_EXPORTER_OTLP_ENDPOINT: urls.otlp, ...links }, services: running, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** A released Jaeger has its UI. One built from the Go module serves a placeholder, which is not worth a link. */
async function hasUi(jaegerUrl: string): Promise<boolean> {
  return (await (await fetch(jaegerUrl)).text()).includes('id="jaeger-ui-root"');
}
