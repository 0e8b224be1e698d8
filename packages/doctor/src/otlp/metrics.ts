import type { MetricSeries } from '../model.js';
import { each, type Fields, fields, numeric, serviceOf, text } from '../read/fields.js';
import { nanosAsMicros, readAttributes } from './values.js';

const TYPES = [
  ['gauge', 'gauge'],
  ['sum', 'sum'],
  ['histogram', 'histogram'],
  ['exponentialHistogram', 'histogram'],
  ['summary', 'summary'],
] as const;

/** What it takes to turn a series' points into rates. */
export interface Accumulation {
  /** The process that counted. Replicas of a service each have totals of their own. */
  instance: string;
  /** `total` since `startMs`, `delta` since the point before, or a `level` that may go up and down. */
  kind: 'total' | 'delta' | 'level';
  startMs: number;
}

export function readOtlpMetrics(
  request: Fields,
  series: MetricSeries[] = [],
  accumulations?: Accumulation[],
): MetricSeries[] {
  each(request.resourceMetrics, 'resourceMetrics', (group) => {
    const resource = readAttributes(fields(group.resource).attributes);
    const service = serviceOf(resource);
    const instance = String(resource['service.instance.id'] ?? resource['process.pid'] ?? '');
    each(group.scopeMetrics, 'scopeMetrics', (scoped) => {
      each(scoped.metrics, 'metrics', (metric) => {
        for (const [field, type] of TYPES) {
          const data = fields(metric[field]);
          each(data.dataPoints, `${field}.dataPoints`, (point) => {
            series.push({
              name: text(metric.name),
              service,
              type,
              unit: text(metric.unit),
              attributes: readAttributes(point.attributes),
              timeMs: nanosAsMicros(point.timeUnixNano, 'timeUnixNano') / 1000,
              ...(type === 'gauge' || type === 'sum'
                ? { value: numeric(point.asDouble) || numeric(point.asInt) || 0 }
                : { value: numeric(point.sum) || 0, count: numeric(point.count) || 0 }),
            });
            accumulations?.push({
              instance,
              kind: kindOf(type, data),
              startMs: nanosAsMicros(point.startTimeUnixNano, 'startTimeUnixNano') / 1000,
            });
          });
        }
      });
    });
  });
  return series;
}

function kindOf(type: MetricSeries['type'], data: Fields): Accumulation['kind'] {
  if (type === 'gauge') return 'level';
  if (/^1$|DELTA$/.test(String(data.aggregationTemporality))) return 'delta';
  return type === 'sum' && data.isMonotonic !== true ? 'level' : 'total';
}
