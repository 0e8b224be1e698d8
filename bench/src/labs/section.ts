import {
  type BenchFigures,
  type BenchSides,
  formatMeasure,
  formatNumber,
  type Lab,
  type MeasureInfo,
} from '@spanlab/labs';
import type { BenchChart, BenchSection, BenchSummary, BenchTarget } from '../section.js';
import type { Figures } from './figures.js';
import type { Seed } from './sides.js';
import { IN_LOAD_TABLE, loadTable, measureTable, pageTable } from './tables.js';

const TONES: Record<string, 'good' | 'bad'> = { broken: 'bad', fixed: 'good' };

export function toSection(lab: Lab, sides: Figures[], seed: Seed): BenchSection {
  const named = nameSides(sides);
  const { method, scale } = lab.benchmark ?? {};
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
    summary: [{ ...headline(lab, named), targets }],
    method: [[method, scale && data, ...steps].filter(Boolean).join(' '), roundsSentence(lab, sides)].filter(
      Boolean,
    ),
    tables: [...(hasLoad ? [loadTable(sides)] : []), measureTable(lab, sides, hasLoad)],
    pageTables: [pageTable(lab, sides, hasLoad)],
    charts: charts(lab, sides),
    targets,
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

/** The figures mean nothing if the bug did not reproduce, the fix did not work, or requests failed. */
function soundness(lab: Lab, sides: Figures[]): BenchTarget[] {
  const unmet = sides.flatMap(({ side, rounds }) =>
    rounds.flatMap((round) => round.unmet.map((says) => `${side.name}: ${says}`)),
  );
  const holds: BenchTarget = {
    goal: 'In every round, the bug reproduces and the fix removes it',
    measured: unmet.length === 0 ? 'yes' : `no: ${[...new Set(unmet)].join('; ')}`,
    met: unmet.length === 0,
    isSanityCheck: true,
  };
  if (lab.kind !== 'latency') return [holds];
  const errors = sides.reduce((sum, { load }) => sum + (load?.errors ?? 0), 0);
  return [
    holds,
    {
      goal: 'No request fails',
      measured: `${formatNumber(errors)} failed`,
      met: errors === 0,
      isSanityCheck: true,
    },
  ];
}

function headline(lab: Lab, { broken, fixed }: BenchSides): Omit<BenchSummary, 'targets'> {
  const measures = Object.entries(lab.measures);
  const timed = measures.find(([name]) => IN_LOAD_TABLE.includes(name));
  const [name, info] = (lab.kind === 'latency' && timed) || (measures[0] as [string, MeasureInfo]);
  const [from, to] = [broken, fixed].map((side) => formatMeasure(side.measures[name], info));
  return { measure: info.label, result: `${from} → ${to}` };
}

function roundsSentence(lab: Lab, sides: Figures[]): string {
  const count = sides[0]?.rounds.length ?? 0;
  const rounds = count === 1 ? 'One round' : `Medians of ${count} interleaved rounds`;
  const start = lab.switches === 'request' ? 'after a warm-up' : 'on newly started processes';
  return `${rounds}, ${start}.${count > 1 ? ' Where rounds differ, the lowest and highest are in brackets.' : ''}`;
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
