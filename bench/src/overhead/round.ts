import { startApp, type AppOptions, type AppProcess } from './app-process.js';
import { ROUTES } from './app/protocol.js';
import type { MeasuredRoute, Plan, RoutePlan } from './plan.js';
import { startReceiver, type Receiver } from './receiver/receiver.js';
import { saturate, type Throughput } from './saturate.js';
import { SETUPS, type SetupId } from './setups.js';
import { cpuInTurns } from './turns.js';

export interface RouteSample extends Throughput {
  cpuMicroseconds: number;
  rssMegabytes: number;
  spansPerRequest: number;
  /** Of the request span and the inner span of every request, the warm-up's too. */
  deliveredPercent: number;
}

/** One set-up in one round. */
export interface Sample {
  setup: SetupId;
  round: number;
  startupMilliseconds: number;
  startupCpuMilliseconds: number;
  routes: Partial<Record<MeasuredRoute, RouteSample>>;
}

interface Load extends Throughput {
  route: MeasuredRoute;
  cpuMicroseconds: number;
  rssMegabytes: number;
  sent: number;
}

interface Entrant {
  setup: SetupId;
  app: AppProcess;
  receiver: Receiver;
  loads: Load[];
}

/** Starts a new process for each set-up, loads one at a time, flushes, and counts what arrived. */
export async function runRound(
  plan: Plan,
  round: number,
  options: Omit<AppOptions, 'setup' | 'receiverPort'>,
  progress: (step: string) => void,
): Promise<Sample[]> {
  await using started = new AsyncDisposableStack();
  const first = round % plan.setups.length;
  const entrants: Entrant[] = [];
  for (const setup of [...plan.setups.slice(first), ...plan.setups.slice(0, first)]) {
    const receiver = started.use(await startReceiver());
    const app = started.use(await startApp({ ...options, setup, receiverPort: receiver.port }));
    entrants.push({ setup, app, receiver, loads: [] });
  }

  for (const route of plan.routes) await load(entrants, route, plan.connections, options.signal, progress);
  for (const { app } of entrants) await app.ask('flush');

  const samples: Sample[] = [];
  for (const entrant of entrants) samples.push(await sampleOf(entrant, round));
  return samples;
}

async function load(
  entrants: Entrant[],
  { id, warmUp, requests }: RoutePlan,
  connections: number,
  signal: AbortSignal,
  progress: (step: string) => void,
): Promise<void> {
  const send = (app: AppProcess, count: number): Promise<Throughput> =>
    saturate(app.url + ROUTES[id].path, { requests: count, connections }, signal);

  const sustained = [];
  for (const entrant of entrants) {
    progress(`the ${id} route, ${SETUPS[entrant.setup].label}`);
    await send(entrant.app, warmUp);
    const throughput = await send(entrant.app, requests);
    const { rssBytes } = await entrant.app.ask('usage');
    sustained.push({ entrant, figures: { ...throughput, rssMegabytes: rssBytes / 2 ** 20 } });
  }

  progress(`the ${id} route, all in turns`);
  const apps = entrants.map(({ app }) => app);
  const { microseconds, sent } = await cpuInTurns(apps, requests, send);
  for (const { entrant, figures } of sustained) {
    const cpuMicroseconds = microseconds.get(entrant.app) ?? NaN;
    entrant.loads.push({ route: id, ...figures, cpuMicroseconds, sent: warmUp + requests + sent });
  }
}

async function sampleOf({ setup, app, receiver, loads }: Entrant, round: number): Promise<Sample> {
  const counts = await receiver.count();
  const routes: Sample['routes'] = {};
  for (const { route, sent, ...figures } of loads) {
    const { spans, spansPerTrace } = counts.routes[route];
    routes[route] = {
      ...figures,
      spansPerRequest: spansPerTrace,
      deliveredPercent: (100 * spans) / (2 * sent),
    };
  }
  return {
    setup,
    round,
    startupMilliseconds: app.startup.milliseconds,
    startupCpuMilliseconds: app.startup.cpuMicroseconds / 1000,
    routes,
  };
}
