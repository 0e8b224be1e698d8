import { APP_NAMES, APPS } from './apps/catalogue.js';
import { StackError } from './errors.js';
import { configuredPort, freePort, LOOPBACK } from './processes/ports.js';
import type { AppName, ProcessName, ScalableApp, StackOptions } from './types.js';

const MAX_REPLICAS = 8;

export interface AppPlan {
  app: AppName;
  host: string;
  port: number;
  /** A lone replica listens on the app's own port; several sit behind a balancer there. */
  replicas: { name: ProcessName; host: string; port: number }[];
}

interface Plan {
  apps: AppPlan[];
  urls: Record<AppName, string>;
}

/** Gives every process its address, and refuses a busy port before anything has started. */
export async function planStack(options: StackOptions): Promise<Plan> {
  const env = { ...process.env, ...options.env };
  const wanted = options.apps ?? APP_NAMES;
  const unknown = wanted.find((app) => !APP_NAMES.includes(app));
  if (unknown !== undefined)
    throw new StackError(`There is no app "${unknown}". Choose from ${APP_NAMES.join(', ')}.`);

  const apps: AppPlan[] = [];
  const urls = {} as Record<AppName, string>;
  for (const app of APP_NAMES) {
    const setting = `SPANLAB_${app.toUpperCase()}_PORT`;
    const runs = wanted.includes(app);
    const port =
      runs && !options.freePorts ? await configuredPort(setting, APPS[app].port, env) : await freePort();
    const rival = apps.find((other) => other.port === port);
    if (rival)
      throw new StackError(`${rival.app} and ${app} both want port ${port}. Set ${setting} to another port.`);
    urls[app] = `http://${LOOPBACK}:${port}`;
    const host = options.share && APPS[app].public ? '0.0.0.0' : LOOPBACK;
    if (runs) apps.push({ app, host, port, replicas: await planReplicas(app, host, port, options) });
  }
  return { apps, urls };
}

async function planReplicas(
  app: AppName,
  host: string,
  port: number,
  options: StackOptions,
): Promise<AppPlan['replicas']> {
  const count = options.replicas?.[app as ScalableApp] ?? 1;
  if (!Number.isInteger(count) || count < 1 || count > MAX_REPLICAS) {
    throw new StackError(`${app} cannot have ${count} replicas. Choose from 1 to ${MAX_REPLICAS}.`);
  }
  if (count === 1) return [{ name: app, host, port }];
  const names = Array.from(
    { length: count },
    (_, index) => (index ? `${app}-${index + 1}` : app) as ProcessName,
  );
  return Promise.all(names.map(async (name) => ({ name, host: LOOPBACK, port: await freePort() })));
}
