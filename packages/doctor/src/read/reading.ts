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
