import { SpanKind, SpanStatusCode, type Attributes } from '@opentelemetry/api';
import { hrTimeToMilliseconds } from '@opentelemetry/core';
import type { ReadableLogRecord } from '@opentelemetry/sdk-logs';
import { DataPointType, type MetricData } from '@opentelemetry/sdk-metrics';
import type { ReadableSpan } from '@opentelemetry/sdk-trace';
import type { SpanOptions } from '../spans/with-span.js';

export interface CapturedSpan {
  name: string;
  kind: NonNullable<SpanOptions['kind']>;
  traceId: string;
  spanId: string;
  parentSpanId: string | undefined;
  failed: boolean;
  /** Milliseconds since the epoch. */
  startMs: number;
  durationMs: number;
  attributes: Attributes;
  events: { name: string; timeMs: number; attributes: Attributes }[];
  links: { traceId: string; spanId: string }[];
}

export interface CapturedLog {
  level: string | undefined;
  message: unknown;
  attributes: Attributes;
  traceId: string | undefined;
  spanId: string | undefined;
}

export interface CapturedPoint {
  attributes: Attributes;
  /** A counter's total, a gauge's value, or a histogram's sum. */
  value: number;
  /** How many values a histogram has recorded. */
  count?: number;
}

export function capturedSpan(span: ReadableSpan): CapturedSpan {
  return {
    name: span.name,
    kind: SpanKind[span.kind].toLowerCase() as CapturedSpan['kind'],
    traceId: span.spanContext().traceId,
    spanId: span.spanContext().spanId,
    parentSpanId: span.parentSpanContext?.spanId,
    failed: span.status.code === SpanStatusCode.ERROR,
    startMs: hrTimeToMilliseconds(span.startTime),
    durationMs: hrTimeToMilliseconds(span.duration),
    attributes: span.attributes,
    events: span.events.map(({ name, time, attributes = {} }) => ({
      name,
      timeMs: hrTimeToMilliseconds(time),
      attributes,
    })),
    links: span.links.map(({ context: { traceId, spanId } }) => ({ traceId, spanId })),
  };
}

export function capturedLog({ severityText, body, attributes, spanContext }: ReadableLogRecord): CapturedLog {
  const level = severityText?.toLowerCase();
  return { level, message: body, attributes, traceId: spanContext?.traceId, spanId: spanContext?.spanId };
}

export function capturedPoints(metric: MetricData): CapturedPoint[] {
  if (metric.dataPointType === DataPointType.SUM || metric.dataPointType === DataPointType.GAUGE) {
    return metric.dataPoints.map(({ attributes, value }) => ({ attributes, value }));
  }
  return metric.dataPoints.map(({ attributes, value }) => ({
    attributes,
    value: value.sum ?? 0,
    count: value.count,
  }));
}
