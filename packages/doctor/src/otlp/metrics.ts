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

export function readOtlpMetrics(request: Fields, series: MetricSeries[] = []): MetricSeries[] {
  each(request.resourceMetrics, 'resourceMetrics', (group) => {
    const service = serviceOf(readAttributes(fields(group.resource).attributes));
    each(group.scopeMetrics, 'scopeMetrics', (scoped) => {
      each(scoped.metrics, 'metrics', (metric) => {
        for (const [field, type] of TYPES) {
          each(fields(metric[field]).dataPoints, `${field}.dataPoints`, (point) => {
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
          });
        }
      });
    });
  });
  return series;
}
