import { join } from 'node:path';
import { startBalancer } from './apps/balancer.js';
import { APPS, BACKENDS_STOP_ORDER, DATABASE_STOP_ORDER } from './apps/catalogue.js';
import { appCommand, sharedEnvironment } from './apps/launch.js';
import { startBackends, type Backends } from './backends/index.js';
import { checkGivenDatabase } from './database.js';
import { StackError } from './errors.js';
import { startMongo } from './mongo/server.js';
import { planStack, type AppPlan } from './plan.js';
import { startPostgres } from './postgres/server.js';
import { LOOPBACK } from './processes/ports.js';
import { startService, type Service, type Supervision } from './processes/service.js';
import { answers } from './processes/wait-for.js';
import { keptSecret, openFolder } from './state/folder.js';
import { withdrawRecord, writeRecord } from './state/record.js';
import { createTeardown } from './teardown.js';
import type { Environment, ProcessName, Stack, StackInfo, StackOptions } from './types.js';

const DATABASES = {
  postgres: {
    title: 'PostgreSQL',
    setting: 'DATABASE_URL',
    schemes: ['postgresql', 'postgres'],
    defaultPort: 5432,
    start: startPostgres,
  },
  mongo: {
    title: 'MongoDB',
    setting: 'MONGODB_URI',
    schemes: ['mongodb', 'mongodb+srv'],
    defaultPort: 27017,
    start: startMongo,
  },
};

/**
 * Starts the databases and the built apps, and resolves when all are ready. If one fails, the rest are stopped.
 *
 * @example
 * const stack = await startStack({ freePorts: true, apps: ['leaderboard'], seed: { players: 20, items: 200 } });
 * await fetch(`${stack.urls.leaderboard}/world/leaderboard`);
 * await stack.stop();
 */
export async function startStack(options: StackOptions = {}): Promise<Stack> {
  const { onProgress = () => undefined, dev = false } = options;
  const { dir, close } = await openFolder(options);
  const teardown = createTeardown();
  teardown.add(-Infinity, () => withdrawRecord(dir));
  teardown.add(Infinity, close);
  const failed = new AbortController();
  const signal = AbortSignal.any([failed.signal, ...(options.signal ? [options.signal] : [])]);
  const services = new Map<ProcessName, Service>();
  const logFile = (name: ProcessName): string => join(dir, 'logs', `${name}.log`);
  const supervision = (name: ProcessName): Supervision => ({
    signal,
    onCrash: () => options.onCrash?.(name, logFile(name)),
  });

  /** Like Promise.all, but the first failure abandons the others and waits for them, so that none is left over. */
  async function together<T>(tasks: Promise<T>[]): Promise<T[]> {
    await Promise.all(tasks.map((task) => task.catch((error: unknown) => failed.abort(error))));
    signal.throwIfAborted();
    return Promise.all(tasks);
  }

  async function database(name: keyof typeof DATABASES, apps: AppPlan[]): Promise<string> {
    const { title, setting, start } = DATABASES[name];
    const given = options.env?.[setting] ?? (options.freePorts ? undefined : process.env[setting]);
    if (given) {
      await checkGivenDatabase(DATABASES[name], given);
      onProgress(`Using the ${title} in ${setting}`);
      return given;
    }
    if (!apps.some(({ app }) => APPS[app][name])) return '';
    const server = await start({ dir, env: options.env, onProgress, ...supervision(name) });
    services.set(name, server);
    teardown.add(DATABASE_STOP_ORDER, server.stop);
    onProgress(`${title} is ready`);
    return server.url;
  }

  async function monitoring(inspectorUrl: string): Promise<Backends> {
    const { freePorts, env, onCrash } = options;
    const backends = await startBackends({ dir, inspectorUrl, freePorts, env, signal, onProgress, onCrash });
    for (const [name, service] of backends.services) services.set(name, service);
    teardown.add(BACKENDS_STOP_ORDER, backends.stop);
    return backends;
  }

  async function startApp({ app, host, port, replicas }: AppPlan, shared: Environment): Promise<void> {
    const { stopOrder } = APPS[app];
    await together(
      replicas.map(async ({ name, host, port }) => {
        const own = { HOST: host, HOSTNAME: host, PORT: String(port), OTEL_SERVICE_NAME: app };
        const service = await startService({
          name,
          ...appCommand(app, host, dev),
          env: { ...shared, ...own, ...(dev && app === 'web' && { NODE_ENV: 'development' }) },
          logFile: logFile(name),
          stackDir: dir,
          isReady: () => answers(`http://${LOOPBACK}:${port}/health/ready`),
          ...supervision(name),
        });
        services.set(name, service);
        teardown.add(stopOrder, service.stop);
      }),
    );
    const ports = replicas.map((replica) => replica.port);
    if (ports.length > 1) teardown.add(stopOrder + 0.5, await startBalancer(host, port, ports));
    onProgress(`${app} is ready`);
  }

  function serviceNamed(name: ProcessName): Service {
    const service = services.get(name);
    if (service) return service;
    throw new StackError(`This stack has no process "${name}". It has ${[...services.keys()].join(', ')}.`);
  }

  try {
    const { apps, urls } = await planStack(options);
    for (const { app, host } of apps) appCommand(app, host, dev); // Refuses a missing build before any download.
    const backends = options.backends ? await monitoring(urls.inspector) : undefined;
    const [databaseUrl = '', mongoUri = ''] = await together([
      database('postgres', apps),
      database('mongo', apps),
    ]);
    const info: StackInfo = { urls, databaseUrl, mongoUri, labKey: await keptSecret(dir, 'lab') };
    const shared = {
      CHECKS_DIR: join(dir, 'checks'),
      ...sharedEnvironment(info, await keptSecret(dir, 'session'), options),
      ...backends?.env,
      ...options.env,
      DATABASE_URL: databaseUrl || undefined,
      MONGODB_URI: mongoUri || undefined,
    };
    await together(apps.map((plan) => startApp(plan, shared)));
    await writeRecord(dir, info);

    const replicas = apps.flatMap((plan) => plan.replicas);
    return {
      ...info,
      info,
      dir,
      get pids() {
        return Object.fromEntries([...services].flatMap(([name, { pid }]) => (pid ? [[name, pid]] : [])));
      },
      replicaUrls: Object.fromEntries(replicas.map(({ name, port }) => [name, `http://${LOOPBACK}:${port}`])),
      backendUrls: backends?.urls ?? {},
      kill: async (name, how = 'SIGKILL') => serviceNamed(name).kill(how),
      restart: async (name) => serviceNamed(name).restart(),
      stop: teardown.run,
    };
  } catch (error) {
    await teardown.run();
    throw error;
  }
}
