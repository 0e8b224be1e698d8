import type { Attributes } from '@opentelemetry/api';
import { DataPointType, type MetricData } from '@opentelemetry/sdk-metrics';
import { mergePoints, type Point } from '../metrics/merge-points.js';

const SCOPE_LABELS = ['otel_scope_name', 'otel_scope_version', 'otel_scope_schema_url'];

/** Follows OpenTelemetry's rules for Prometheus: keys that come to be alike share a label, joined by `;`. */
export function legalLabels(attributes: Attributes, taken: string[]): Record<string, string> {
  const labels = new Map<string, string>();
  for (const [key, value] of Object.entries(attributes)) {
    const text = typeof value === 'object' && value !== null ? JSON.stringify(value) : String(value ?? '');
    // To Prometheus an empty label is no label.
    if (text === '') continue;
    const name = key.replace(/[^a-z\d]+/gi, '_').replace(/^(?=\d|$)/, 'key_');
    const label = taken.includes(name) ? `exported_${name}` : name;
    labels.set(label, labels.has(label) ? `${labels.get(label)};${text}` : text);
  }
  return Object.fromEntries(labels);
}

/** Series that differ only in what labels cannot tell apart, such as 200 and '200', become one. */
export function withLegalLabels(metric: MetricData, taken: string[]): MetricData {
  const isHistogram = metric.dataPointType === DataPointType.HISTOGRAM;
  const reserved = [...taken, ...SCOPE_LABELS, ...(isHistogram ? ['le'] : [])];
  const points = metric.dataPoints.map((point): Point => ({
    ...point,
    attributes: legalLabels(point.attributes, reserved),
  }));
  return { ...metric, dataPoints: mergePoints(points, metric) } as MetricData;
}
