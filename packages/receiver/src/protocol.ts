// The inspector's answers, for its server and for every client. Types only, so a browser may import it.
//
// SEARCH is any of these parameters, and an empty one is ignored. They keep the traces that:
//   service, route   have a span from this service, or a server span with this http.route
//   minDurationMs    took at least this long
//   error            have (true) or lack (false) a failed span or a Sentry report
//   text             contain this, in any case, in their id, span names, attributes, log lines or errors
//   sinceMs          started at or after this time, in milliseconds since 1970
//   fromMs, toMs     were under way between these times
// `limit` is 50 for /api/traces (at most 1,000), 100 for logs and errors, and otherwise 1,000 (at most 20,000).
// `minutes` is 5, and at most 15.
//
// These GET routes have no type of their own here:
//   /api/findings?SEARCH                    { findings, traces, truncated }
//   /api/download?SEARCH                    the same traces as an OTLP JSON file
//   /api/traces/:id/download                one trace as an OTLP JSON file
//   /api/v3/traces/:id                      { result: { resourceSpans } }, as Jaeger answers it
//   /api/errors?service&text&limit&offset   { errors }, the Sentry reports
//   /api/metrics?service&name               { metrics }, the last point of each series
import type { Attributes, ErrorReport, Finding, LogRecord, MetricSeries, Span } from '@spanlab/doctor/trace';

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

/** `GET /api/traces?SEARCH`, newest first. */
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

/** `GET /api/evidence?SEARCH`: what `diagnose` takes. */
export interface Evidence {
  spans: Span[];
  logs: LogRecord[];
  errors: ErrorReport[];
  metrics: MetricSeries[];
  traces: number;
  /** True when more traces matched than one answer may hold. */
  truncated: boolean;
}

/** `GET /api/logs?service&text&level&traceId&limit&offset`: that level and above. `traceId` may be a prefix. */
export interface LogList {
  logs: LogRecord[];
}

/** The steps of time that a trend has one value for. The last is the present one, and still fills. */
export interface Period {
  fromMs: number;
  stepMs: number;
  steps: number;
  /** The time that rates are taken over: up to now, and from the inspector's start at the earliest. */
  seconds: number;
}

/** What a number of requests or calls came to. Percentiles are within 5%, and null when there were none. */
export interface Totals {
  count: number;
  failed: number;
  p50: number | null;
  p95: number | null;
  p99: number | null;
}

/** The requests to one route of a service, or the runs of one of its jobs. */
export interface Operation extends Totals {
  service: string;
  /** `GET /items/:id` */
  name: string;
  route?: string;
}

/** `GET /api/requests?service&name&minutes` */
export interface RequestTrends {
  period: Period;
  /** Of every service, whatever the query picks. */
  services: (Totals & { service: string })[];
  operations: Operation[];
  /** Of what the query picks, one for each step. */
  points: Totals[];
}

/** `GET /api/metrics/names?service&minutes` */
export interface MetricNames {
  metrics: { name: string; series: number }[];
}

/** `GET /api/metrics/history?name&service&minutes` */
export interface MetricTrend {
  period: Period;
  name: string;
  unit: string;
  /** A counter is given as its `rate` a second, a histogram as the `mean` of what it recorded in each step. */
  shows: 'value' | 'rate' | 'mean';
  /** How many series matched. `lines` has those with the highest values. */
  series: number;
  lines: { service: string; instance: string; attributes: Attributes; values: (number | null)[] }[];
}

/** `GET /api/map?minutes` */
export interface ServiceMap {
  period: Period;
  /** A `peer` was called and sent no span. Only a `service` has totals of its own. */
  nodes: { name: string; kind: 'service' | 'database' | 'peer'; totals?: Totals }[];
  edges: (Totals & { from: string; to: string })[];
}

/** A failed span, a Sentry report or a log line at the level of an error. */
export interface TraceError {
  source: 'span' | 'report' | 'log';
  service: string;
  timeMs: number;
  /** The span's name, for a span. */
  name?: string;
  type?: string;
  message: string;
  /** Whether it is what its group is about, and not a consequence of that. */
  isCause: boolean;
}

/** The errors that have one cause. */
export interface ErrorGroup {
  id: string;
  service: string;
  type?: string;
  /** That of the newest. */
  message: string;
  stack?: string;
  /** How many traces have it, counting each error outside a trace as one. */
  count: number;
  firstMs: number;
  lastMs: number;
  /** The newest, each with all its errors in order of time. */
  traces: { traceId?: string; name: string; timeMs: number; errors: TraceError[]; errorCount: number }[];
}

/** `GET /api/error-groups?service&text` */
export interface ErrorGroups {
  groups: ErrorGroup[];
  /** True when older errors or rarer groups were left out. */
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
