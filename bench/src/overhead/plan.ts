import { existsSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import type { BenchOptions } from '../section.js';
import { SETUPS, type SetupId } from './setups.js';

const PARTS = ['plain', 'database', 'outage'] as const;

export type MeasuredRoute = 'plain' | 'database';

export interface RoutePlan {
  id: MeasuredRoute;
  warmUp: number;
  /** Sent with no pause, for rps and p99. As many again are sent in turns, for CPU. */
  requests: number;
}

export interface Plan {
  rounds: number;
  connections: number;
  setups: SetupId[];
  routes: RoutePlan[];
  /** 0 leaves the outage out. */
  outageSpans: number;
  flags: string[];
}

/** Everything scales with `--requests`. The variables are for tuning. */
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
  const routes: Plan['routes'] = [
    { id: 'plain', warmUp: Math.ceil(requests / 2), requests },
    { id: 'database', warmUp: Math.ceil(requests / 8), requests: Math.ceil(requests / 4) },
  ];
  const profiles = env.OVERHEAD_PROFILE_DIR;
  return {
    rounds,
    connections,
    // What a set-up adds is measured against "none".
    setups: [...new Set<SetupId>(['none', ...setups])],
    routes: routes.filter(({ id }) => parts.includes(id)),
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
