import {
  type BenchFigures,
  type BenchSides,
  formatMeasure,
  formatNumber,
  type Lab,
  type MeasureInfo,
} from '@spanlab/labs';
import type { BenchChart, BenchSection, BenchTable, BenchTarget } from '../section.js';
import { type Figures, LOAD_FIGURES, type Range } from './figures.js';
import type { Seed } from './sides.js';

const IN_LOAD_TABLE: string[] = [...LOAD_FIGURES, 'errors'];
const TONES: Record<string, 'good' | 'bad'> = { broken: 'bad', fixed: 'good' };

export function toSection(lab: Lab, sides: Figures[], seed: Seed): BenchSection {
  const named = nameSides(sides);
  const { method, reported, scale } = lab.benchmark ?? {};
  const hasLoad = sides.every(({ load }) => load);
  const speedup = hasLoad ? named.broken.p50 / named.fixed.p50 : undefined;
  const targets = [...(lab.benchmark?.targets?.(named) ?? []), ...soundness(lab, sides)];
  const steps = sides.flatMap(({ side }) =>
    side.label && side.scale === 1 ? `\`${side.id}\`: ${side.label}.` : [],
  );
  const data = `The data is ${formatNumber(seed.players)} players and ${formatNumber(seed.items)} items.`;
  return {
    id: lab.id,
    title: lab.title,
    headline: headline(lab, named),
    method: [[method, scale && data, ...steps].filter(Boolean).join(' '), roundsSentence(lab, sides)].filter(
      Boolean,
    ),
    tables: [...(hasLoad ? [loadTable(sides)] : []), measureTable(lab, sides, hasLoad)],
    charts: charts(lab, sides),
    targets,
    notes: reported ? [reported] : [],
    data: { ...sidesAsJson(sides), speedup, seed },
  };
}

function nameSides(sides: Figures[]): BenchSides {
  const flat = ({ load, measures }: Figures): BenchFigures => ({
    p50: 0,
    p99: 0,
    rps: 0,
    errors: 0,
    ...load,
    measures,
  });
  const usual = sides.filter(({ side }) => side.scale === 1).map((one) => [one.side.id, flat(one)]);
  const { broken, fixed, ...steps } = Object.fromEntries(usual);
  const scaled = sides.find(({ side }) => side.scale > 1 && side.id === 'fixed');
  return { broken, fixed, steps, scaled: scaled && flat(scaled) };
}

function sidesAsJson(sides: Figures[]): object {
  const byId = (scaled: boolean): Record<string, object> =>
    Object.fromEntries(
      sides
        .filter(({ side }) => side.scale > 1 === scaled)
        .map(({ side, load, ...figures }) => [side.id, { ...load, ...figures }]),
    );
  const { broken, fixed, ...steps } = byId(false);
  return { broken, fixed, steps, ...(sides.some(({ side }) => side.scale > 1) && { scaled: byId(true) }) };
}

/** A figure means nothing if the side did not show what it stands for, or if requests failed. */
function soundness(lab: Lab, sides: Figures[]): BenchTarget[] {
  const unmet = sides.flatMap(({ side, rounds }) =>
    rounds.flatMap((round) => round.unmet.map((says) => `${side.name}: ${says}`)),
  );
  const holds = {
    goal: "Every round meets the lab's own conditions",
    measured: unmet.length === 0 ? 'all do' : `not met: ${[...new Set(unmet)].join('; ')}`,
    met: unmet.length === 0,
  };
  if (lab.kind !== 'latency') return [holds];
  const errors = sides.reduce((sum, { load }) => sum + (load?.errors ?? 0), 0);
  return [holds, { goal: 'No request fails', measured: `${formatNumber(errors)} failed`, met: errors === 0 }];
}

function headline(lab: Lab, { broken, fixed }: BenchSides): string {
  const measures = Object.entries(lab.measures);
  const timed = measures.find(([name]) => IN_LOAD_TABLE.includes(name));
  const [name, info] = (lab.kind === 'latency' && timed) || (measures[0] as [string, MeasureInfo]);
  const [from, to] = [broken, fixed].map((side) => formatMeasure(side.measures[name], info));
  return `${info.label}: ${from} → ${to}`;
}

function roundsSentence(lab: Lab, sides: Figures[]): string {
  const count = sides[0]?.rounds.length ?? 0;
  const rounds = count === 1 ? 'One round' : `Medians of ${count} interleaved rounds`;
  const start = lab.switches === 'request' ? 'after a warm-up' : 'on newly started processes';
  return `${rounds}, ${start}.${count > 1 ? ' Where rounds differ, the lowest and highest are in brackets.' : ''}`;
}

function withSpread(
  value: number | undefined,
  range: Range | undefined,
  info: Pick<MeasureInfo, 'unit'>,
): string {
  const figure = formatMeasure(value, info);
  const [low, high] = range ? [range.min, range.max].map(formatNumber) : [];
  return low === high ? figure : `${figure} (${low}–${high})`;
}

function loadTable(sides: Figures[]): BenchTable {
  return {
    columns: ['Side', 'p50, ms', 'p99, ms', 'rps', 'Errors', 'Requests a round', 'Connections'],
    rows: sides.map(({ side, load, spread }) => [
      side.name,
      ...LOAD_FIGURES.map((name) => withSpread(load?.[name], spread[name], {})),
      ...(['errors', 'requests', 'connections'] as const).map((name) => load?.[name] ?? 0),
    ]),
  };
}

function measureTable(lab: Lab, sides: Figures[], hasLoad: boolean): BenchTable {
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

/** One chart for each measure that has a better direction and differs between the sides. */
function charts(lab: Lab, sides: Figures[]): BenchChart[] {
  return Object.entries(lab.measures)
    .filter(([name, { better }]) => better && new Set(sides.map(({ measures }) => measures[name])).size > 1)
    .map(([name, { label, unit = '' }]) => ({
      title: label,
      unit,
      bars: sides.map(({ side, measures, spread }) => ({
        label: side.name,
        value: measures[name] ?? 0,
        ...spread.measures[name],
        tone: TONES[side.id],
      })),
    }));
}
