import { formatNumber } from '@spanlab/labs';
import { DEFAULT_ROUNDS, type Sizes } from '../request.js';
import type { BenchSection } from '../section.js';
import type { Failure, Measured } from '../sections.js';
import type { Machine } from './machine.js';

export interface Report {
  /** ISO 8601. */
  date: string;
  machine: Machine;
  sizes: Sizes;
  sections: Measured[];
  failures: Failure[];
}

export const HOW_TO_READ = [
  'Load goes over loopback, and the load generator, the services and their databases share one machine. Compare rows with each other, not with your own servers.',
  'In a lab, a failed or timed-out request counts as the whole timeout, and adds nothing to rps. With under 100 requests a round, p99 is the slowest one. Only the partners service simulates delay, and a figure that includes it says so.',
];

export function toJson({ sections, ...run }: Report): string {
  const entry = ({ id, targets, data }: Measured): object => ({ id, targets, data });
  const labs = sections
    .filter(({ isLab }) => isLab)
    .map(({ id, targets, data }) => ({ id, ...(data as object), targets }));
  return JSON.stringify(
    { labs, sections: sections.filter(({ isLab }) => !isLab).map(entry), ...run },
    null,
    2,
  );
}

/** The command that repeats one section of this run. */
export function commandFor(id: string, sizes: Sizes): string {
  const options = Object.entries(sizes)
    .filter(([name, value]) => name !== 'rounds' || value !== DEFAULT_ROUNDS)
    .map(([name, value]) => `--${name} ${value}`);
  return ['npm run bench --', id, ...options].join(' ');
}

export function cellText(cell: string | number): string {
  return typeof cell === 'number' ? formatNumber(cell) : cell;
}

export function targetsMet({ targets }: Pick<BenchSection, 'targets'>): string {
  return targets.length === 0
    ? 'none set'
    : `${targets.filter(({ met }) => met).length} of ${targets.length}`;
}
