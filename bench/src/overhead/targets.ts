import type { BenchTarget } from '../section.js';
import { addedBy, format, spreadOf, type Figure } from './figures.js';
import type { Outage } from './outage.js';
import type { Plan } from './plan.js';
import type { Sample } from './round.js';
import type { SetupId } from './setups.js';

const FLAT_GROWTH = 0.1;

const requestCpu: Figure = (sample) => sample.routes.plain?.cpuMicroseconds;
const startupCpu: Figure = (sample) => sample.startupCpuMilliseconds;

const RATIOS: { goal: string; pick: Figure; peer: SetupId; limit: number }[] = [
  { goal: "Added CPU a request is at most 0.20× stock's", pick: requestCpu, peer: 'stock', limit: 0.2 },
  {
    goal: "Added CPU a request is at most 0.50× tuned upstream's",
    pick: requestCpu,
    peer: 'tuned',
    limit: 0.5,
  },
  { goal: "Added start-up CPU is at most 0.20× stock's", pick: startupCpu, peer: 'stock', limit: 0.2 },
];

/** A target that a narrowed run did not measure is left out. */
export function costTargets(plan: Plan, samples: Sample[]): BenchTarget[] {
  if (!plan.setups.includes('ours') || samples.length === 0) return [];
  const ratios = RATIOS.filter(({ peer }) => plan.setups.includes(peer)).flatMap(
    ({ goal, pick, peer, limit }) => {
      const theirs = addedBy(samples, peer, pick).median;
      const ratio = addedBy(samples, 'ours', pick).median / theirs;
      if (Number.isNaN(ratio)) return [];
      return { goal, measured: `${ratio.toFixed(2)}×`, met: theirs > 0 && ratio <= limit };
    },
  );
  const worst = Math.min(
    ...plan.routes.map(
      ({ id }) => spreadOf(samples, 'ours', (sample) => sample.routes[id]?.deliveredPercent).min,
    ),
  );
  const delivery = {
    goal: 'At saturation, 100% of spans arrive',
    measured: `${format(worst, 3)}%`,
    met: worst === 100,
  };
  return [...ratios, delivery];
}

export function outageTargets({ memory, created, delivered, dropped }: Outage): BenchTarget[] {
  const heaps = memory.map((point) => point.heapMegabytes);
  const early = heaps[1] ?? NaN;
  const peak = Math.max(...heaps.slice(2));
  return [
    {
      goal: `With the collector down, memory grows by at most ${FLAT_GROWTH * 100}% after the first fifth of the spans`,
      measured: `${format(early, 1)} MB, then at most ${format(peak, 1)} MB`,
      met: peak <= early * (1 + FLAT_GROWTH),
    },
    {
      goal: 'With the collector down, spans delivered + drops counted = spans made',
      measured: `${format(delivered)} + ${format(dropped)} of ${format(created)}`,
      met: delivered + dropped === created,
    },
  ];
}
