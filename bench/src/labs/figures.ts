import { type Measures, median } from '@spanlab/labs';
import type { Round, SideRounds } from './rounds.js';
import type { Side } from './sides.js';

export interface Range {
  min: number;
  max: number;
}

export const LOAD_FIGURES = ['p50', 'p99', 'rps'] as const;
type LoadFigure = (typeof LOAD_FIGURES)[number];

/** Medians over the rounds. `errors` is their sum, so that one bad round cannot hide. */
export interface Figures {
  side: Side;
  load?: Record<LoadFigure | 'errors' | 'requests' | 'connections', number>;
  measures: Measures;
  /** The lowest and highest round. */
  spread: Partial<Record<LoadFigure, Range>> & { measures: Record<string, Range> };
  rounds: Round[];
}

export function summarize({ side, rounds }: SideRounds): Figures {
  const series = Object.keys(rounds[0]?.measures ?? {}).map(
    (name) => [name, rounds.flatMap(({ measures }) => measures[name] ?? [])] as const,
  );
  const figures: Figures = {
    side,
    measures: Object.fromEntries(series.map(([name, values]) => [name, median(values)])),
    spread: { measures: Object.fromEntries(series.map(([name, values]) => [name, rangeOf(values)])) },
    rounds,
  };

  const loads = rounds.flatMap(({ load }) => load ?? []);
  if (!loads[0]) return figures;
  figures.load = { ...loads[0], errors: loads.reduce((sum, load) => sum + load.errors, 0) };
  for (const name of LOAD_FIGURES) {
    const values = loads.map((load) => load[name]);
    figures.load[name] = median(values);
    figures.spread[name] = rangeOf(values);
  }
  return figures;
}

function rangeOf(values: number[]): Range {
  return { min: Math.min(...values), max: Math.max(...values) };
}
