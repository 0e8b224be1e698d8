import type { BenchTarget } from '../section.js';
import { addedBy, addedToStart, format, of, spreadOf, type Spread } from './figures.js';
import type { Outage } from './outage.js';
import type { MeasuredRoute, Plan } from './plan.js';
import type { Sample } from './round.js';
import type { SetupId } from './setups.js';

export type Cost = MeasuredRoute | 'startup';

const FLAT_GROWTH = 0.1;

export const COST_NAMES: Record<Cost, string> = {
  plain: 'Added CPU, empty route',
  database: 'Added CPU, PostgreSQL route',
  startup: 'Added CPU, start-up',
};

const RATIOS: { cost: Cost; peer: SetupId; name: string; limit: number }[] = [
  { cost: 'plain', peer: 'stock', name: 'stock', limit: 0.15 },
  { cost: 'database', peer: 'tuned', name: 'tuned', limit: 0.45 },
  { cost: 'startup', peer: 'stock', name: 'stock', limit: 0.07 },
  { cost: 'startup', peer: 'datadog', name: 'dd-trace', limit: 1.5 },
];

/** Microseconds for a request, milliseconds for a start. */
export function addedCpu(samples: Sample[], setup: SetupId, cost: Cost): Spread {
  return cost === 'startup'
    ? addedToStart(samples, setup, 'cpuMilliseconds')
    : addedBy(samples, setup, of(cost, 'cpuMicroseconds'));
}

/** The costs that a run of this plan measures. */
export function costsOf({ routes, starts }: Plan): Cost[] {
  return [...routes.map(({ id }) => id), ...(starts.most > 0 ? ['startup' as const] : [])];
}

/** Ours against the peers. A peer that a narrowed run did not measure is left out. */
export function ratioTargets({ setups }: Plan, samples: Sample[], cost: Cost): BenchTarget[] {
  return RATIOS.filter(
    (one) => one.cost === cost && setups.includes(one.peer) && setups.includes('ours'),
  ).map(({ peer, name, limit }) => {
    const theirs = addedCpu(samples, peer, cost).median;
    const ratio = addedCpu(samples, 'ours', cost).median / theirs;
    // A narrow miss must not round to the limit.
    const digits = ratio > limit && Number(ratio.toFixed(2)) <= limit ? 3 : 2;
    return {
      goal: `${COST_NAMES[cost]}: at most ${limit}× ${name}`,
      measured: `${ratio.toFixed(digits)}× ${name}`,
      met: theirs > 0 && ratio <= limit,
    };
  });
}

export function deliveryTargets({ setups, routes }: Plan, samples: Sample[]): BenchTarget[] {
  if (!setups.includes('ours') || routes.length === 0) return [];
  const worst = Math.min(
    ...routes.map(({ id }) => spreadOf(samples, 'ours', of(id, 'deliveredPercent')).min),
  );
  return [
    { goal: 'At saturation, 100% of spans arrive', measured: `${format(worst, 3)}%`, met: worst === 100 },
  ];
}

export function outageTargets({ memory, created, delivered, dropped }: Outage): BenchTarget[] {
  const heaps = memory.map((point) => point.heapMegabytes);
  const early = heaps[1] ?? NaN;
  const peak = Math.max(...heaps.slice(2));
  return [
    {
      goal: `Collector down: memory grows at most ${FLAT_GROWTH * 100}% once a fifth of the spans are made`,
      measured: `${format(early, 1)} MB, then at most ${format(peak, 1)} MB`,
      met: peak <= early * (1 + FLAT_GROWTH),
    },
    {
      goal: 'Collector down: every span is delivered or counted as dropped',
      measured: `${format(delivered)} delivered and ${format(dropped)} dropped, of ${format(created)}`,
      met: delivered + dropped === created,
    },
  ];
}
