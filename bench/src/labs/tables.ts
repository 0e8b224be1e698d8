import { formatMeasure, formatNumber, type Lab, type MeasureInfo } from '@spanlab/labs';
import type { BenchTable } from '../section.js';
import { type Figures, LOAD_FIGURES, type Range } from './figures.js';

export const IN_LOAD_TABLE: string[] = [...LOAD_FIGURES, 'errors'];

function withSpread(
  value: number | undefined,
  range: Range | undefined,
  info: Pick<MeasureInfo, 'unit'>,
): string {
  const figure = formatMeasure(value, info);
  const [low, high] = range ? [range.min, range.max].map(formatNumber) : [];
  return low === high ? figure : `${figure} (${low}–${high})`;
}

export function loadTable(sides: Figures[]): BenchTable {
  return {
    columns: ['Version', 'p50, ms', 'p99, ms', 'rps', 'Errors', 'Requests a round', 'Connections'],
    rows: sides.map(({ side, load, spread }) => [
      side.name,
      ...LOAD_FIGURES.map((name) => withSpread(load?.[name], spread[name], {})),
      ...(['errors', 'requests', 'connections'] as const).map((name) => load?.[name] ?? 0),
    ]),
  };
}

export function measureTable(lab: Lab, sides: Figures[], hasLoad: boolean): BenchTable {
  return {
    columns: ['Measure', ...sides.map(({ side }) => side.name)],
    rows: Object.entries(lab.measures)
      .filter(([name]) => !hasLoad || !IN_LOAD_TABLE.includes(name))
      .map(([name, info]) => [
        info.label,
        ...sides.map(({ measures, spread }) => withSpread(measures[name], spread.measures[name], info)),
      ]),
  };
}

/** Both tables as one, with medians only. */
export function pageTable(lab: Lab, sides: Figures[], hasLoad: boolean): BenchTable {
  const medians = sides.map((side) => ({ ...side, spread: { measures: {} } }));
  const load = loadTable(medians);
  const loadRows = load.columns.map((name, at) => [name, ...load.rows.map((row) => row[at] ?? '')]).slice(1);
  const { columns, rows } = measureTable(lab, medians, hasLoad);
  return { columns, rows: [...(hasLoad ? loadRows : []), ...rows] };
}
