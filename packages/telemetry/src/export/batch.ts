import type { ReadableLogRecord } from '@opentelemetry/sdk-logs';
import type { ResourceMetrics } from '@opentelemetry/sdk-metrics';
import type { ReadableSpan } from '@opentelemetry/sdk-trace';

export type Batch = (ReadableSpan | ReadableLogRecord)[] | ResourceMetrics;

export interface Encoding {
  contentType: string;
  encode(batch: Batch): Uint8Array;
}

/** How many spans, log records or metric points. */
export function sizeOf(batch: Batch): number {
  if (Array.isArray(batch)) return batch.length;
  return batch.scopeMetrics
    .flatMap(({ metrics }) => metrics)
    .reduce((sum, { dataPoints }) => sum + dataPoints.length, 0);
}
