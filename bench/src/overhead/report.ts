import type { BenchChart, BenchSection, BenchTable } from '../section.js';
import { BASKET_LINES } from './app/protocol.js';
import { addedBy, describe, format, spreadOf, type Figure } from './figures.js';
import type { Outage } from './outage.js';
import type { MeasuredRoute, Plan } from './plan.js';
import type { RouteSample, Sample } from './round.js';
import { SETUPS, type SetupId } from './setups.js';
import { costTargets, outageTargets } from './targets.js';
import { TURNS } from './turns.js';

const ROUTE_TITLES: Record<MeasuredRoute, string> = {
  plain: 'A route that does no work: the worst case',
  database: 'A route that queries PostgreSQL',
};

const startupCpu: Figure = (sample) => sample.startupCpuMilliseconds;

export function report(plan: Plan, samples: Sample[], outage: Outage | undefined): BenchSection {
  const tables = plan.routes.map(({ id }) => routeTable(plan, samples, id));
  const charts = plan.routes.map(({ id }) =>
    addedChart(plan, samples, `Added CPU a request. ${ROUTE_TITLES[id]}`, 'µs', of(id, 'cpuMicroseconds')),
  );
  if (samples.length > 0) {
    tables.push(startupTable(plan, samples));
    charts.push(addedChart(plan, samples, 'Added start-up CPU', 'ms', startupCpu));
  }
  if (outage) tables.push(outageTable(outage));
  return {
    id: 'overhead',
    title: 'What telemetry costs',
    headline: headline(plan, samples),
    method: method(plan),
    tables,
    charts,
    targets: [...costTargets(plan, samples), ...(outage ? outageTargets(outage) : [])],
    notes: [
      'The load generator, the receiver and PostgreSQL share the machine with the app, so compare set-ups by ' +
        "CPU a request: rps and p99 also depend on the cores that are left. The CPU is the app's alone.",
      'To narrow a run, set `OVERHEAD_SETUPS` (ours, watching, tuned, stock, sentry) or `OVERHEAD_PARTS` (plain, database, ' +
        'outage) to a list. `OVERHEAD_PROFILE_DIR` writes a CPU profile of each process there. `OVERHEAD_BASELINE` is the path of another built checkout, whose package is then measured beside this one.',
      'A set-up that drops spans does not pay for exporting them, so its cost is understated. Nor does any pay ' +
        'for the spans that are still queued when its turn ends.',
    ],
    data: { plan, samples, outage },
  };
}

function headline({ setups, routes }: Plan, samples: Sample[]): string | undefined {
  if (routes[0]?.id !== 'plain') return undefined;
  const added = (setup: SetupId): string =>
    `${SETUPS[setup].label} ${format(addedBy(samples, setup, of('plain', 'cpuMicroseconds')).median)} µs`;
  return `Added CPU a request: ${setups
    .filter((setup) => setup !== 'none')
    .map(added)
    .join('; ')}`;
}

function method({ rounds, connections, routes, outageSpans }: Plan): string[] {
  const sizes = routes.map(
    ({ id, warmUp, requests }) =>
      `${format(requests)} requests to the ${id} route after ${format(warmUp)} to warm up`,
  );
  const cost = [
    'One Nest app, each route with one inner span, every request sampled, exported over HTTP to a receiver on ' +
      'loopback. `@spanlab/telemetry` runs from `/register` with its defaults, metrics and redaction on. Watching adds `stallThresholdMs: 100`. The ' +
      'tuned set-up is the stock SDK with the http, express and pg instrumentations only, no layer or connect ' +
      'spans, and no ESM hook. The stock set-up is `auto-instrumentations-node/register` with the ESM hook. ' +
      'These three send OTLP protobuf, with metrics every 5 s. `@sentry/node` has `tracesSampleRate: 1` and ' +
      'sends its own envelopes.',
    `${rounds} interleaved round(s), each set-up in a new process, in an order that rotates: ` +
      `${sizes.join(', then ')}, at ${connections} connections with no pause. That gives rps, p99 and memory. ` +
      `For CPU, each route then gets as many requests again, in ${TURNS} turns that go round the set-ups, so ` +
      "that all are compiled and meet the same changes in the machine's speed. Figures are medians, with the " +
      'lowest and highest round in brackets. "Added" is the difference from no telemetry in the same round. ' +
      '"Delivered" is the share of request spans and inner spans that had arrived after a final flush.',
  ];
  const outage =
    `For the outage, the collector resets every connection while \`@spanlab/telemetry\` makes ` +
    `${format(outageSpans)} spans, ${BASKET_LINES + 1} a request. It then comes back and reads the app's count of drops.`;
  return [...(routes.length > 0 ? cost : []), ...(outageSpans > 0 ? [outage] : [])];
}

function of(route: MeasuredRoute, figure: keyof RouteSample): Figure {
  return (sample) => sample.routes[route]?.[figure];
}

function routeTable(plan: Plan, samples: Sample[], route: MeasuredRoute): BenchTable {
  const row = (setup: SetupId): string[] => {
    const cell = (figure: keyof RouteSample, digits = 0): string =>
      describe(spreadOf(samples, setup, of(route, figure)), digits);
    const traced = (text: string): string => (setup === 'none' ? '' : text);
    return [
      SETUPS[setup].label,
      cell('cpuMicroseconds'),
      traced(describe(addedBy(samples, setup, of(route, 'cpuMicroseconds')))),
      cell('rps'),
      cell('p99', 1),
      cell('rssMegabytes'),
      traced(cell('spansPerRequest')),
      traced(cell('deliveredPercent', 2)),
    ];
  };
  return {
    title: ROUTE_TITLES[route],
    columns: [
      'Set-up',
      'CPU µs a request',
      'Added µs',
      'rps',
      'p99 ms',
      'RSS MB',
      'Spans a request',
      'Delivered %',
    ],
    rows: plan.setups.map(row),
  };
}

function startupTable(plan: Plan, samples: Sample[]): BenchTable {
  return {
    title: 'Start-up, until the app listens',
    columns: ['Set-up', 'CPU ms', 'Added CPU ms', 'Elapsed ms'],
    rows: plan.setups.map((setup) => [
      SETUPS[setup].label,
      describe(spreadOf(samples, setup, startupCpu)),
      setup === 'none' ? '' : describe(addedBy(samples, setup, startupCpu)),
      describe(spreadOf(samples, setup, (sample) => sample.startupMilliseconds)),
    ]),
  };
}

function outageTable({ memory }: Outage): BenchTable {
  return {
    title: 'With the collector down',
    columns: ['Spans made', 'Heap and buffers after collection, MB', 'RSS MB'],
    rows: memory.map((point) => [
      format(point.spans),
      format(point.heapMegabytes, 1),
      format(point.rssMegabytes),
    ]),
  };
}

function addedChart(plan: Plan, samples: Sample[], title: string, unit: string, pick: Figure): BenchChart {
  const bars = plan.setups
    .filter((setup) => setup !== 'none')
    .map((setup) => {
      const { median, min, max } = addedBy(samples, setup, pick);
      return { label: SETUPS[setup].label, value: median, min, max };
    });
  return { title, unit, bars };
}
