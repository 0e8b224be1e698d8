import type { MetricData, MetricReader, ResourceMetrics } from '@opentelemetry/sdk-metrics';
import { mergePoints, type Point } from '../metrics/merge-points.js';
import { REDACTED } from './patterns.js';
import { redactAttributes } from './redact-attributes.js';
import { redactResource, redactScope } from './redact-origin.js';
import type { Redactor } from './redactor.js';

/** Makes all that a reader collects pass through `redactMetrics`, so that measuring costs nothing more. */
export function redactCollections(reader: Pick<MetricReader, 'collect'>, redactor: () => Redactor): void {
  const collect = reader.collect.bind(reader);
  reader.collect = async (options) => {
    const collected = await collect(options);
    return { ...collected, resourceMetrics: redactMetrics(collected.resourceMetrics, redactor()) };
  };
}

/** The one way out for metrics. Series that differed only in a secret become one, and their totals add up. */
export function redactMetrics(
  { resource, scopeMetrics }: ResourceMetrics,
  redactor: Redactor,
): ResourceMetrics {
  return {
    resource: redactResource(resource, redactor),
    scopeMetrics: scopeMetrics.map(({ scope, metrics }) => ({
      scope: redactScope(scope, redactor),
      metrics: joinRenamed(metrics.map((metric) => redactDescriptor(metric, redactor))).map((metric) =>
        redactPoints(metric, redactor),
      ),
    })),
  };
}

function redactDescriptor(metric: MetricData, redactor: Redactor): MetricData {
  const { name, description, unit } = metric.descriptor;
  const descriptor = {
    ...metric.descriptor,
    // A name may not have brackets.
    name: redactor.name(name).replaceAll(REDACTED, 'REDACTED'),
    description: redactor.name(String(description)),
    unit: redactor.name(String(unit)),
  };
  return { ...metric, descriptor };
}

function joinRenamed(metrics: MetricData[]): MetricData[] {
  const groups = Map.groupBy(metrics, ({ descriptor: { name, unit }, dataPointType }, at) =>
    name.includes('REDACTED') ? `${name} ${unit} ${dataPointType}` : at,
  );
  return [...groups.values()].map(
    (group) =>
      ({ ...group[0], dataPoints: group.flatMap((metric): Point[] => metric.dataPoints) }) as MetricData,
  );
}

function redactPoints(metric: MetricData, redactor: Redactor): MetricData {
  let mayCollide = metric.descriptor.name.includes('REDACTED');
  const points = metric.dataPoints.map((point): Point => {
    // The SDK keeps the original as the identity of its series.
    const attributes = { ...point.attributes };
    if (redactAttributes(attributes, redactor)) mayCollide = true;
    return { ...point, attributes };
  });
  return { ...metric, dataPoints: mayCollide ? mergePoints(points, metric) : points } as MetricData;
}
