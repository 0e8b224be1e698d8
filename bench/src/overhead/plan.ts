import { existsSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import type { BenchOptions } from '../section.js';
import { SETUPS, type SetupId } from './setups.js';

const PARTS = ['plain', 'database', 'startup', 'outage'] as const;

export type MeasuredRoute = 'plain' | 'database';

export interface RoutePlan {
  id: MeasuredRoute;
  warmUp: number;
  /** Sent with no pause, for throughput. */
  requests: number;
  /** Sent in turns, for CPU. */
  inTurns: number;
  /** Sent at `rate` a second, for latency. A slow machine lowers the rate, for all set-ups alike. */
  paced: number;
  rate: number;
}

export interface Plan {
  rounds: number;
  connections: number;
  setups: SetupId[];
  routes: RoutePlan[];
  /** How often a round starts each set-up. */
  starts: { least: number; most: number };
  /** 0 leaves the outage out. */
  outageSpans: number;
  flags: string[];
}

/** Everything scales with `--requests`. A smaller run measures code that V8 is still compiling. */
export function makePlan(options: BenchOptions, env: NodeJS.ProcessEnv): Plan {
  const { rounds, requests = 20_000, connections = 50 } = options;
  if (requests < 100 || requests > 100_000) {
    throw new RangeError(`The overhead benchmark takes 100 to 100000 requests, not ${requests}.`);
  }
  const parts = choose('OVERHEAD_PARTS', env, PARTS);
  const baseline = env.OVERHEAD_BASELINE;
  if (
    baseline &&
    !(isAbsolute(baseline) && existsSync(join(baseline, 'packages/telemetry/dist/register.js')))
  ) {
    throw new RangeError(
      `OVERHEAD_BASELINE is "${baseline}". It takes the absolute path of a built checkout.`,
    );
  }
  const known = (Object.keys(SETUPS) as SetupId[]).filter((id) => id !== 'baseline' || baseline);
  const setups = choose('OVERHEAD_SETUPS', env, known);
  const share = (divisor: number): number => Math.ceil(requests / divisor);
  const routes: Plan['routes'] = [
    { id: 'plain', warmUp: share(2), requests: share(2), inTurns: requests, paced: share(10), rate: 500 },
    { id: 'database', warmUp: share(8), requests: share(4), inTurns: share(2), paced: share(20), rate: 300 },
  ];
  // A route's figures come with start-up's. Naming `startup` alone leaves the load out.
  const timesStarts = parts.some((part) => part !== 'outage');
  const profiles = env.OVERHEAD_PROFILE_DIR;
  return {
    rounds,
    connections,
    // What a set-up adds is measured against "none".
    setups: [...new Set<SetupId>(['none', ...setups])],
    routes: routes.filter(({ id }) => parts.includes(id)),
    starts: timesStarts
      ? { least: Math.min(share(4000), 2), most: Math.min(share(1600), 5) }
      : { least: 0, most: 0 },
    outageSpans: parts.includes('outage') ? requests * 50 : 0,
    flags: profiles ? ['--cpu-prof', `--cpu-prof-dir=${profiles}`] : [],
  };
}

function choose<T extends string>(name: string, env: NodeJS.ProcessEnv, known: readonly T[]): readonly T[] {
  const wanted = env[name]?.split(',').map((word) => word.trim()) ?? known;
  const unknown = wanted.find((word) => !known.includes(word as T));
  if (unknown !== undefined) throw new RangeError(`${name} has "${unknown}". It takes ${known.join(', ')}.`);
  return known.filter((word) => wanted.includes(word));
}
