// The parts of the inspector's answers that the pages read. docs/inspector.md describes them.
import type { ErrorReport, Finding, LogRecord, Span } from '@spanlab/doctor/trace';

export const TRACE_ID = /^[\da-f]{1,32}$/i;

export interface TraceSummary {
  traceId: string;
  name: string;
  status?: number;
  services: string[];
  startMs: number;
  durationMs: number;
  spanCount: number;
  errorCount: number;
  partial: boolean;
}

export interface TraceDetail {
  summary: TraceSummary;
  spans: Span[];
  logs: LogRecord[];
  errors: ErrorReport[];
  findings: Finding[];
}
