import { median } from '@spanlab/labs';
import type { Sample } from './round.js';
import type { SetupId } from './setups.js';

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
