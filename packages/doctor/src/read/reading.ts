import type { ErrorReport, LogRecord, MetricSeries, Span } from '../model.js';

/** Telemetry while it is being read. */
export interface Reading {
  spans: Span[];
  logs: LogRecord[];
  errors: ErrorReport[];
  metrics: MetricSeries[];
}

export function emptyReading(): Reading {
  return { spans: [], logs: [], errors: [], metrics: [] };
}

export function sizeOf({ spans, logs, errors, metrics }: Reading): number {
  return spans.length + logs.length + errors.length + metrics.length;
}

export function isEmpty(reading: Reading): boolean {
  return sizeOf(reading) === 0;
}

export function joined(parts: Reading[]): Reading {
  if (parts.length === 1) return parts[0] as Reading;
  return {
    spans: parts.flatMap((part) => part.spans),
    logs: parts.flatMap((part) => part.logs),
    errors: parts.flatMap((part) => part.errors),
    metrics: parts.flatMap((part) => part.metrics),
  };
}
