// The inspector's answers, for its server and for every client. Types only, so a browser may import it.
import type { ErrorReport, Finding, LogRecord, MetricSeries, Span } from '@spanlab/doctor/trace';

/** One row of `GET /api/traces`. */
export interface TraceSummary {
  traceId: string;
  /** Name, service, route and HTTP status are those of the root span, or of the earliest span until it arrives. */
  name: string;
  service: string;
  route?: string;
  status?: number;
  services: string[];
  /** Milliseconds since 1970. */
  startMs: number;
  durationMs: number;
  spanCount: number;
  logCount: number;
  /** Failed spans plus Sentry reports. */
  errorCount: number;
  /** True when part of the trace was evicted or went over the limit for one trace. */
  partial: boolean;
}

/** `GET /api/traces` */
export interface TraceList {
  traces: TraceSummary[];
}

/** `GET /api/services` */
export interface ServiceList {
  services: { name: string; routes: string[] }[];
}

/** `GET /api/traces/:id` */
export interface TraceDetail {
  summary: TraceSummary;
  spans: Span[];
  logs: LogRecord[];
  errors: ErrorReport[];
  findings: Finding[];
}

/** `GET /api/evidence`: what `diagnose` takes. */
export interface Evidence {
  spans: Span[];
  logs: LogRecord[];
  errors: ErrorReport[];
  metrics: MetricSeries[];
  traces: number;
  /** True when more traces matched than one answer may hold. */
  truncated: boolean;
}

/** One row of `GET /api/alerts`. */
export interface Alert {
  fingerprint: string;
  name: string;
  status: 'firing' | 'resolved';
  labels: Record<string, string>;
  annotations: Record<string, string>;
  /** ISO 8601, as are the other times. */
  startsAt: string;
  endsAt?: string;
  receivedAt: string;
  generatorUrl?: string;
}

/** `GET /api/alerts` */
export interface AlertList {
  alerts: Alert[];
}

export type RefusalReason = 'tooLarge' | 'malformed' | 'unsupported' | 'busy';

/** `GET /api/stats`. Every count but those under `stored` and `memory` runs from the start of the process. */
export interface Stats {
  received: {
    spans: number;
    spansByService: Record<string, number>;
    logs: number;
    metricPoints: number;
    errors: number;
    alerts: number;
    /** Sentry envelope items by type, kept or not: `event`, `transaction`, `session` and so on. */
    sentryItems: Record<string, number>;
    /** Accepted upload bytes, after decompression. */
    bytes: number;
  };
  stored: { traces: number; spans: number; logs: number; errors: number; series: number; bytes: number };
  evicted: { traces: number; spans: number; logs: number; errors: number; series: number; alerts: number };
  /** Records of accepted uploads that were too big to keep. */
  dropped: { spans: number; logs: number; errors: number; metricPoints: number };
  /** Uploads that were turned away. */
  refused: Record<RefusalReason, number>;
  limits: { bytes: number; traces: number };
  memory: { rss: number; heapUsed: number };
}
