import type { RequestTrends } from '@spanlab/receiver/protocol';
import type { ReactNode } from 'react';
import { formatDuration } from '@/formats/figures';
import { SimulatedTag } from '@/shell/simulated';
import { ServiceName } from '@/workshop/waterfall/service-name';
import { Chart, COLOURS } from './chart';
import { formatPercent, formatRate } from './figures';
import { TotalsTable } from './totals-table';

const [BLUE = '', AMBER = '', RED = ''] = COLOURS;

interface RequestsProps {
  trends: RequestTrends;
  service: string;
  name: string;
  onPick: (picked: { service: string; name: string }) => void;
}

export function RequestCharts({ trends, service, name }: Omit<RequestsProps, 'onPick'>): ReactNode {
  const { period, points, operations } = trends;
  const route = operations.find((operation) => operation.name === name)?.route;
  const traces = { service, route, text: name && !route && !name.endsWith('(no route)') ? name : undefined };
  const stepSeconds = period.stepMs / 1000;
  // The last step still fills, and those before the inspector's start were not seen.
  const isWhole = (n: number): boolean =>
    n < period.steps - 1 && (period.steps - n - 2) * stepSeconds < period.seconds;
  const rates = points.map(({ count }, n) => (isWhole(n) ? count / stepSeconds : null));
  const failures = points.map(({ count, failed }) => (count ? (100 * failed) / count : null));
  const latencies = (
    [
      ['p50', BLUE],
      ['p95', AMBER],
      ['p99', RED],
    ] as const
  ).map(([label, colour]) => ({
    label,
    colour,
    values: points.map((point) => point[label]),
  }));
  return (
    <div className="charts">
      <Chart
        title="Rate"
        {...{ period, traces }}
        format={formatRate}
        lines={[{ label: 'Requests', colour: BLUE, values: rates }]}
      />
      <Chart
        title="Errors"
        period={period}
        traces={{ ...traces, error: 'true' }}
        format={formatPercent}
        lines={[{ label: 'Failed', colour: RED, values: failures }]}
      />
      <Chart title="Latency" {...{ period, traces }} format={formatDuration} lines={latencies} />
    </div>
  );
}

/** The services, or the routes and jobs of the one that is picked. */
export function RequestTable({ trends, service, name, onPick }: RequestsProps): ReactNode {
  const pick = (picked: Parameters<typeof onPick>[0], label: ReactNode): ReactNode => (
    <span className="cluster tight">
      <button
        type="button"
        className="pick"
        aria-current={Boolean(name) && picked.name === name}
        onClick={() => onPick(picked)}
      >
        {label}
      </button>
      {picked.service === 'partners' && <SimulatedTag />}
    </span>
  );
  const rows = service
    ? trends.operations.map((totals) => ({
        key: `${totals.service} ${totals.name}`,
        name: pick({ service: totals.service, name: totals.name }, <bdi>{totals.name}</bdi>),
        totals,
      }))
    : trends.services.map((totals) => ({
        key: totals.service,
        name: pick({ service: totals.service, name: '' }, <ServiceName service={totals.service} />),
        totals,
      }));
  const heading = service ? 'Route or job' : 'Service';
  return (
    <TotalsTable
      label={service ? 'Routes' : 'Services'}
      heading={heading}
      period={trends.period}
      rows={rows}
    />
  );
}
