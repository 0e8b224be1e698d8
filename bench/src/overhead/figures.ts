import { median } from '@spanlab/labs';
import type { MeasuredRoute } from './plan.js';
import type { RouteSample, Sample } from './round.js';
import type { SetupId } from './setups.js';
import type { Start } from './starts.js';

export interface Spread {
  median: number;
  min: number;
  max: number;
}

export type Figure = (sample: Sample) => number | undefined;

/** One figure of one set-up, over the rounds. */
export function spreadOf(samples: Sample[], setup: SetupId, pick: Figure): Spread {
  return spread(samples.filter((sample) => sample.setup === setup).map((sample) => pick(sample) ?? NaN));
}

/** What a set-up adds to "none", subtracted within each round, so that a slow spell of the machine cancels. */
export function addedBy(samples: Sample[], setup: SetupId, pick: Figure): Spread {
  const baseline = (round: number): number => {
    const sample = samples.find((other) => other.setup === 'none' && other.round === round);
    return (sample && pick(sample)) ?? NaN;
  };
  return spreadOf(samples, setup, (sample) => (pick(sample) ?? NaN) - baseline(sample.round));
}

/** What a set-up adds to a start: each of its starts, less the start of "none" that was next to it. */
export function addedToStart(samples: Sample[], setup: SetupId, figure: keyof Start): Spread {
  const startsOf = (id: SetupId, round: number): Start[] =>
    samples.find((sample) => sample.setup === id && sample.round === round)?.starts ?? [];
  const differences = [...new Set(samples.map(({ round }) => round))].flatMap((round) =>
    startsOf(setup, round).map((start, at) => start[figure] - (startsOf('none', round)[at]?.[figure] ?? NaN)),
  );
  return spread(differences);
}

/** One figure of one route. */
export function of(route: MeasuredRoute, figure: Exclude<keyof RouteSample, 'paced'>): Figure {
  return (sample) => sample.routes[route]?.[figure];
}

/** "129 (125 to 140)", or one number where the rounds agree. */
export function describe({ median, min, max }: Spread, digits = 0): string {
  const [middle, low, high] = [median, min, max].map((value) => format(value, digits));
  return low === high ? `${middle}` : `${middle} (${low} to ${high})`;
}

export function format(value: number, digits = 0): string {
  return value.toLocaleString('en-US', { maximumFractionDigits: digits });
}

function spread(values: number[]): Spread {
  return { median: median(values), min: Math.min(...values), max: Math.max(...values) };
}
