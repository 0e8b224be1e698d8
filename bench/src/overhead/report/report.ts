import type { BenchChart, BenchSection, BenchSummary } from '../../section.js';
import { format } from '../figures.js';
import type { Outage } from '../outage.js';
import type { Plan } from '../plan.js';
import type { Run, Sample } from '../round.js';
import { SETUPS } from '../setups.js';
import {
  addedCpu,
  COST_NAMES,
  costsOf,
  deliveryTargets,
  outageTargets,
  ratioTargets,
  type Cost,
} from '../targets.js';
import { method, NOTES } from './method.js';
import { outageTable, pageTables, routeTables, startupTable } from './tables.js';

interface Results {
  plan: Plan;
  samples: Sample[];
  outage: Outage | undefined;
  trees: Run['trees'];
}

const unitOf = (cost: Cost): string => (cost === 'startup' ? 'ms' : 'µs');

export function report(results: Results): BenchSection {
  const { plan, samples, outage } = results;
  const summary = summarize(results);
  return {
    id: 'overhead',
    title: 'What telemetry costs',
    summary,
    method: method(plan),
    tables: [
      ...plan.routes.flatMap(({ id }) => routeTables(plan, samples, id)),
      ...(samples.length > 0 ? [startupTable(plan, samples)] : []),
      ...(outage ? [outageTable(outage)] : []),
    ],
    pageTables: samples.length > 0 ? pageTables(plan, samples) : [],
    listings: listTrees(results),
    charts: costsOf(plan).map((cost) => chart(results, cost)),
    targets: summary.flatMap(({ targets }) => targets),
    notes: NOTES,
    data: results,
  };
}

function summarize({ plan, samples, outage }: Results): BenchSummary[] {
  const costs = (plan.setups.includes('ours') ? costsOf(plan) : []).map((cost): BenchSummary => {
    const targets = ratioTargets(plan, samples, cost);
    const added = `${format(addedCpu(samples, 'ours', cost).median)} ${unitOf(cost)}`;
    const result = [cost === 'startup' ? added : `${added} a request`, ...targets.map((one) => one.measured)];
    return {
      measure: `Telemetry: ${COST_NAMES[cost].replace('A', 'a')}`,
      result: result.join(', '),
      targets,
    };
  });
  const delivery = deliveryTargets(plan, samples);
  const targets = [...delivery, ...(outage ? outageTargets(outage) : [])];
  const result = delivery[0]
    ? `${delivery[0].measured} at saturation`
    : 'Measured only with the collector down';
  return [
    ...costs,
    ...(targets.length > 0 ? [{ measure: 'Telemetry: spans delivered', result, targets }] : []),
  ];
}

/** The database route's tree holds all that the empty route's does. */
function listTrees({ plan, trees }: Results): BenchSection['listings'] {
  const items = plan.setups.flatMap((id) => {
    const tree = trees[id]?.database ?? trees[id]?.plain;
    return tree ? { label: SETUPS[id].label, lines: tree.lines } : [];
  });
  return items.length > 0 ? { title: 'What each set-up records for one request', items } : undefined;
}

function chart({ plan, samples }: Results, cost: Cost): BenchChart {
  const bars = plan.setups
    .filter((setup) => setup !== 'none')
    .map((setup) => {
      const { median, min, max } = addedCpu(samples, setup, cost);
      return { label: SETUPS[setup].label, value: median, min, max };
    });
  return { title: COST_NAMES[cost], unit: unitOf(cost), bars };
}
