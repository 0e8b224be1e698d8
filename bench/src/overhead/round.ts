import { median } from '@spanlab/labs';
import { startApp, type AppProcess, type SharedOptions } from './app-process.js';
import { ROUTES } from './app/protocol.js';
import { pace, type Latency } from './pace.js';
import type { MeasuredRoute, Plan, RoutePlan } from './plan.js';
import { deliveredPercent } from './receiver/count.js';
import { startReceiver, type Receiver } from './receiver/receiver.js';
import { saturate, type Throughput } from './saturate.js';
import { SETUPS, type SetupId } from './setups.js';
import { measureStarts, type Start } from './starts.js';
import type { Trees } from './trees/check.js';
import { cpuInTurns } from './turns.js';

/** `rps` and `p99` are at saturation. */
export interface RouteSample extends Throughput {
  cpuMicroseconds: number;
  rssMegabytes: number;
  /** At a rate that is the same for every set-up. */
  paced: Latency;
  spansPerRequest: number;
  /** Of every span in the set-up's tree, for every request, the warm-up's too. */
  deliveredPercent: number;
}

/** One set-up in one round. */
export interface Sample {
  setup: SetupId;
  round: number;
  /** The medians of `starts`. */
  startupMilliseconds: number;
  startupCpuMilliseconds: number;
  starts: Start[];
  routes: Partial<Record<MeasuredRoute, RouteSample>>;
}

/** What the rounds of a run share. */
export interface Run {
  plan: Plan;
  options: SharedOptions;
  trees: Partial<Record<SetupId, Trees>>;
  /** The paced rate of each route. The first round sets it. */
  rates: Partial<Record<MeasuredRoute, number>>;
}

interface Entrant {
  sample: Sample;
  app: AppProcess;
  receiver: Receiver;
}

/** The paced rate is at most this share of what the slowest set-up can take. */
const HEADROOM = 0.6;

/** Times the starts. Then starts one more process for each set-up, and loads them one at a time. */
export async function runRound(run: Run, round: number, progress: (step: string) => void): Promise<Sample[]> {
  const { plan, options } = run;
  const first = round % plan.setups.length;
  const setups = [...plan.setups.slice(first), ...plan.setups.slice(0, first)];

  progress('start-up');
  // With routes to load, only the loaded processes are profiled.
  const flags = plan.routes.length > 0 ? [] : plan.flags;
  const samples = [...(await measureStarts(plan, setups, { ...options, flags }))].map(
    ([setup, starts]): Sample => ({
      setup,
      round,
      startupMilliseconds: median(starts.map((start) => start.milliseconds)),
      startupCpuMilliseconds: median(starts.map((start) => start.cpuMilliseconds)),
      starts,
      routes: {},
    }),
  );
  if (plan.routes.length === 0) return samples;

  await using started = new AsyncDisposableStack();
  const entrants: Entrant[] = [];
  for (const sample of samples) {
    const receiver = started.use(await startReceiver());
    const setup = SETUPS[sample.setup];
    const app = started.use(await startApp({ ...options, setup, receiverPort: receiver.port }));
    entrants.push({ sample, app, receiver });
  }
  for (const route of plan.routes) {
    await load(run, entrants, route, (step) => progress(`GET ${ROUTES[route.id].template}, ${step}`));
  }
  return samples;
}

async function load(
  { plan: { connections }, options: { signal }, trees, rates }: Run,
  entrants: Entrant[],
  route: RoutePlan,
  progress: (step: string) => void,
): Promise<void> {
  const { path } = ROUTES[route.id];
  const send = (app: AppProcess, requests: number): Promise<Throughput> =>
    saturate(app.url + path, { requests, connections }, signal);

  const saturated = [];
  for (const entrant of entrants) {
    progress(`saturating ${SETUPS[entrant.sample.setup].label}`);
    await send(entrant.app, route.warmUp);
    const throughput = await send(entrant.app, route.requests);
    const { rssBytes } = await entrant.app.ask('send-spans');
    saturated.push({ ...entrant, figures: { ...throughput, rssMegabytes: rssBytes / 2 ** 20 } });
  }

  progress('CPU of all set-ups, in turns');
  const apps = entrants.map(({ app }) => app);
  const cpu = await cpuInTurns(apps, route.inTurns, send);

  const slowest = Math.min(...saturated.map(({ figures }) => figures.rps));
  const rate = (rates[route.id] ??= Math.min(route.rate, Math.ceil(slowest * HEADROOM)));
  progress(`latency at ${rate} requests a second`);
  const measured = [];
  for (const entrant of saturated) {
    const paced = await pace(entrant.app.url + path, { requests: route.paced, rate }, signal);
    await entrant.app.ask('send-spans');
    measured.push({ ...entrant, paced });
  }

  const sent = route.warmUp + route.requests + cpu.sent + route.paced;
  await Promise.all(
    measured.map(async ({ sample, app, receiver, figures, paced }) => {
      const { kinds, spansPerTrace } = await receiver.count();
      sample.routes[route.id] = {
        ...figures,
        cpuMicroseconds: cpu.microseconds.get(app) ?? NaN,
        paced,
        spansPerRequest: spansPerTrace,
        deliveredPercent: deliveredPercent(trees[sample.setup]?.[route.id]?.expected ?? {}, sent, kinds),
      };
    }),
  );
}
