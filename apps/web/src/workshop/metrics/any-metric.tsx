import type { MetricNames, MetricTrend } from '@spanlab/receiver/protocol';
import type { ReactNode } from 'react';
import { formatCount } from '@/formats/figures';
import { ProblemNotice } from '@/problems/problem-notice';
import { Empty, Skeleton } from '@/shell/placeholders';
import { Choice } from '@/workshop/live/controls';
import { useView } from '@/workshop/live/use-view';
import { Chart, COLOURS } from './chart';
import { formatterFor } from './figures';

const SHOWS = { value: '', rate: ', a second', mean: ', mean' };

/** Each line is named by what tells it from the others. */
function labelsOf(lines: MetricTrend['lines']): string[] {
  const facts = lines.map(({ service, attributes }) => [
    service,
    ...Object.entries(attributes).map(
      ([key, value]) => `${key}=${typeof value === 'string' ? value : JSON.stringify(value)}`,
    ),
  ]);
  const telling = (fact: string, at: number): boolean =>
    at === 0 || !facts.every((others) => others.includes(fact));
  const labels = facts.map((own) => own.filter(telling).join(' '));
  return labels.map((label, n) =>
    labels.indexOf(label) === labels.lastIndexOf(label) ? label : `${label} #${lines[n]?.instance.slice(-6)}`,
  );
}

interface AnyMetricProps {
  name: string;
  scope: { service: string; minutes: string };
  everyMs: number | null;
  onChange: (name: string) => void;
}

export function AnyMetric({ name, scope, everyMs, onChange }: AnyMetricProps): ReactNode {
  const names = useView<MetricNames>('metric-names', scope, everyMs && 15_000).value?.metrics;
  const { value, problem } = useView<MetricTrend>('metric', name ? { ...scope, name } : null, everyMs);
  const trend = value?.name === name ? value : undefined;
  const labels = labelsOf(trend?.lines ?? []);
  return (
    <section className="card stack" aria-label="Any metric">
      <h2>Any metric</h2>
      <Choice
        label="Metric"
        unset={names?.length === 0 ? 'None has arrived yet' : 'Pick one'}
        options={names?.map((metric) => metric.name) ?? []}
        value={name}
        onChange={onChange}
      />
      {name && problem && <ProblemNotice problem={problem} />}
      {name && !trend && !problem && <Skeleton label="Loading the metric" count={4} />}
      {trend?.series === 0 && <Empty title="No points">Nothing of this metric arrived in this period.</Empty>}
      {trend && trend.series > 0 && (
        <Chart
          title={name + SHOWS[trend.shows]}
          period={trend.period}
          format={formatterFor(trend)}
          traces={{ service: scope.service }}
          lines={trend.lines.map(({ values }, n) => ({
            label: labels[n] ?? '',
            colour: COLOURS[n] ?? '',
            values,
          }))}
        />
      )}
      {trend && trend.series > trend.lines.length && (
        <p className="muted small">
          The highest {trend.lines.length} of {formatCount(trend.series)} series.
        </p>
      )}
    </section>
  );
}
