import type { BenchTable } from '../../section.js';
import { addedToStart, describe, format, of, spreadOf, type Figure, type Spread } from '../figures.js';
import type { Outage } from '../outage.js';
import type { MeasuredRoute, Plan } from '../plan.js';
import type { Sample } from '../round.js';
import { SETUPS, type SetupId } from '../setups.js';
import { addedCpu } from '../targets.js';

const ROUTE_NAMES: Record<MeasuredRoute, string> = { plain: 'Empty route', database: 'PostgreSQL route' };

interface Column {
  name: string;
  value(setup: SetupId): Spread;
  digits?: number;
  /** It means nothing without telemetry. */
  tracedOnly?: true;
}

type RouteColumn = 'cpu' | 'added' | 'p50' | 'p99' | 'rps' | 'saturatedP99' | 'rss' | 'spans' | 'delivered';

function routeColumns(samples: Sample[], route: MeasuredRoute): Record<RouteColumn, Column> {
  const rate = format(samples[0]?.routes[route]?.paced.rate ?? NaN);
  const column = (name: string, pick: Figure, more?: Partial<Column>): Column => ({
    name,
    value: (setup) => spreadOf(samples, setup, pick),
    ...more,
  });
  const paced = (figure: 'p50' | 'p99'): Column =>
    column(`${figure} at ${rate} rps, ms`, (sample) => sample.routes[route]?.paced[figure], { digits: 1 });
  const added: Column = {
    name: 'Added CPU, µs',
    value: (id) => addedCpu(samples, id, route),
    tracedOnly: true,
  };
  return {
    cpu: column('CPU a request, µs', of(route, 'cpuMicroseconds')),
    added,
    p50: paced('p50'),
    p99: paced('p99'),
    rps: column('Peak rps', of(route, 'rps')),
    saturatedP99: column('p99 at peak, ms', of(route, 'p99'), { digits: 1 }),
    rss: column('RSS, MB', of(route, 'rssMegabytes')),
    spans: column('Spans a trace', of(route, 'spansPerRequest'), { tracedOnly: true }),
    delivered: column('Delivered, %', of(route, 'deliveredPercent'), { digits: 2, tracedOnly: true }),
  };
}

function addedStartColumns(samples: Sample[]): Column[] {
  return [
    {
      name: 'Added CPU until listening, ms',
      value: (id) => addedCpu(samples, id, 'startup'),
      tracedOnly: true,
    },
    {
      name: 'Added CPU until first export, ms',
      value: (id) => addedToStart(samples, id, 'firstExportCpuMilliseconds'),
      tracedOnly: true,
    },
  ];
}

function toTable(title: string, { setups }: Plan, columns: Column[], show = describe): BenchTable {
  return {
    title,
    columns: ['Set-up', ...columns.map(({ name }) => name)],
    rows: setups.map((setup) => [
      SETUPS[setup].label,
      ...columns.map(({ value, digits, tracedOnly }) =>
        tracedOnly && setup === 'none' ? '' : show(value(setup), digits),
      ),
    ]),
  };
}

export function routeTables(plan: Plan, samples: Sample[], route: MeasuredRoute): BenchTable[] {
  const { added, cpu, rss, spans, delivered, p50, p99, rps, saturatedP99 } = routeColumns(samples, route);
  return [
    toTable(`${ROUTE_NAMES[route]}: cost`, plan, [added, cpu, rss, spans, delivered]),
    toTable(`${ROUTE_NAMES[route]}: latency and throughput`, plan, [p50, p99, rps, saturatedP99]),
  ];
}

export function startupTable(plan: Plan, samples: Sample[]): BenchTable {
  return toTable('Start-up', plan, [
    {
      name: 'CPU until listening, ms',
      value: (id) => spreadOf(samples, id, (one) => one.startupCpuMilliseconds),
    },
    ...addedStartColumns(samples),
    {
      name: 'Time until listening, ms',
      value: (id) => spreadOf(samples, id, (one) => one.startupMilliseconds),
    },
  ]);
}

/** Medians only, for docs/benchmarks.md. */
export function pageTables(plan: Plan, samples: Sample[]): BenchTable[] {
  const medianOnly = ({ median }: Spread, digits?: number): string => format(median, digits);
  const routes = plan.routes.map(({ id }) => {
    const { added, p99, rps, spans, delivered } = routeColumns(samples, id);
    return toTable(ROUTE_NAMES[id], plan, [added, p99, rps, spans, delivered], medianOnly);
  });
  const traced = { ...plan, setups: plan.setups.filter((setup) => setup !== 'none') };
  return [...routes, toTable('Start-up', traced, addedStartColumns(samples), medianOnly)];
}

export function outageTable({ memory }: Outage): BenchTable {
  return {
    title: 'With the collector down',
    columns: ['Spans made', 'Heap and buffers after garbage collection, MB', 'RSS, MB'],
    rows: memory.map((point) => [
      format(point.spans),
      format(point.heapMegabytes, 1),
      format(point.rssMegabytes),
    ]),
  };
}
