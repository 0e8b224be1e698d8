import { DataPointType, type MetricData, type ResourceMetrics } from '@opentelemetry/sdk-metrics';
import { ValidItems } from './encoding/valid-items.js';
import { legalLabels, withLegalLabels } from './prometheus-labels.js';

const words = (pairs: string): Map<string, string> =>
  new Map(pairs.split(' ').map((pair) => pair.split('=') as [string, string]));

const UNITS = words(
  'd=days h=hours min=minutes s=seconds ms=milliseconds us=microseconds ns=nanoseconds By=bytes KiBy=kibibytes MiBy=mebibytes GiBy=gibibytes KBy=kilobytes MBy=megabytes GBy=gigabytes m=meters V=volts A=amperes J=joules W=watts g=grams Cel=celsius Hz=hertz %=percent',
);
const PER_UNITS = words('s=second m=minute h=hour d=day w=week mo=month y=year');

const valid = new ValidItems();

/**
 * Adds the unit to each name, as a collector and Prometheus do with OTLP. The JavaScript exporter does not,
 * and one dashboard could not serve both routes. It also makes the labels legal, since one that is not
 * fails the whole page. Attributes with a name in `taken` are renamed.
 */
export function forPrometheus(collected: ResourceMetrics, taken: string[] = []): ResourceMetrics {
  const { resource, scopeMetrics } = valid.metrics(collected);
  const convert = (metric: MetricData): MetricData => ({
    ...withLegalLabels(metric, taken),
    descriptor: { ...metric.descriptor, name: nameOf(metric) },
  });
  return {
    resource: { ...resource, attributes: legalLabels(resource.attributes, taken) },
    scopeMetrics: scopeMetrics.map(({ scope, metrics }) => ({ scope, metrics: metrics.map(convert) })),
  };
}

function nameOf(metric: MetricData): string {
  const { name, unit } = metric.descriptor;
  const isCounter = metric.dataPointType === DataPointType.SUM && metric.isMonotonic;
  const parts = name.split(/[^a-z\d]+/i).filter((part) => !(isCounter && part === 'total'));
  const [main = '', per = ''] = unit
    .split('/')
    .map((part) => (part.includes('{') || part === '1' ? '' : part));
  const mainWord = UNITS.get(main) ?? main;
  const perWord = PER_UNITS.get(per) ?? per;
  if (mainWord && !parts.includes(mainWord)) parts.push(mainWord);
  if (perWord && !parts.includes(perWord)) parts.push('per', perWord);
  if (unit === '1' && metric.dataPointType === DataPointType.GAUGE && parts.at(-1) !== 'ratio')
    parts.push('ratio');
  return parts.join('_');
}
