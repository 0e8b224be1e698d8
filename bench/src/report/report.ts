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
  'Load goes over loopback, and the load generator, the services, their databases and the inspector share one machine. Compare the sides with each other, not with a server of yours.',
  'A failed or timed-out request counts as having taken the whole timeout, and adds nothing to rps. With fewer than 100 requests in a round, p99 is the slowest of them. Simulated delay exists only in the partners service, and is named wherever it is part of a figure.',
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

/** A section's own line, or else its first target. */
export function headlineOf({ headline, targets: [first], title }: BenchSection): string {
  return headline ?? (first ? `${first.goal}: ${first.measured}` : title);
}
