export type AttributeValue = string | number | boolean | null | AttributeValue[] | Attributes;

export interface Attributes {
  [key: string]: AttributeValue;
}

export type SpanKind = 'internal' | 'server' | 'client' | 'producer' | 'consumer';

export interface SpanEvent {
  name: string;
  timeMs: number;
  attributes: Attributes;
}

export interface SpanLink {
  traceId: string;
  spanId: string;
  attributes: Attributes;
}

/** One span, whatever format it came in. Ids are lower-case hex; times are exact to the microsecond. */
export interface Span {
  traceId: string;
  spanId: string;
  parentSpanId?: string;
  /** Whether the parent lives in another process, where the SDK says so. */
  parentIsRemote?: boolean;
  name: string;
  kind: SpanKind;
  service: string;
  /** Milliseconds since the epoch. */
  startMs: number;
  durationMs: number;
  status: 'unset' | 'ok' | 'error';
  statusMessage?: string;
  attributes: Attributes;
  events: SpanEvent[];
  links: SpanLink[];
  /** The name of the instrumentation that made the span; empty when unknown. */
  scope: string;
  /** Shared by the spans of one export: do not change it. */
  resource: Attributes;
}

export interface LogRecord {
  timeMs: number;
  service: string;
  /** OpenTelemetry's scale: 9 is info, 13 warn, 17 error; 0 when unknown. */
  severityNumber: number;
  severityText: string;
  /** A structured body is given as JSON. */
  body: string;
  attributes: Attributes;
  traceId?: string;
  spanId?: string;
}

/** An event sent to an error tracker such as Sentry. */
export interface ErrorReport {
  id: string;
  timeMs: number;
  service?: string;
  type?: string;
  message: string;
  traceId?: string;
  spanId?: string;
  tags?: Record<string, string>;
}

/** One data point of one series. A series is a service, a name and a set of attributes. */
export interface MetricSeries {
  name: string;
  service: string;
  type: 'gauge' | 'sum' | 'histogram' | 'summary';
  unit: string;
  attributes: Attributes;
  timeMs: number;
  /** For a histogram or a summary, the sum of what was recorded. */
  value: number;
  /** For a histogram or a summary, how many values were recorded. */
  count?: number;
}

/** What the doctor reads. Only spans are required. */
export interface Telemetry {
  spans: readonly Span[];
  logs?: readonly LogRecord[];
  errors?: readonly ErrorReport[];
  metrics?: readonly MetricSeries[];
}

export type TraceRuleId =
  | 'n-plus-one'
  | 'duplicate-call'
  | 'serial-calls'
  | 'pool-wait'
  | 'slow-query'
  | 'untraced-gap'
  | 'repeated-span'
  | 'limited-concurrency'
  | 'failing-call'
  | 'slow-connect'
  | 'blocked-event-loop'
  | 'client-root'
  | 'orphan-span'
  | 'detached-work'
  | 'duplicate-span'
  | 'missing-route'
  | 'high-cardinality'
  | 'unmarked-error'
  | 'unlinked-error'
  | 'sensitive-data'
  | 'unknown-service';

export type SetupRuleId =
  | 'api-version-mismatch'
  | 'mixed-sdk-versions'
  | 'unsupported-library'
  | 'two-tracing-owners'
  | 'wrong-endpoint'
  | 'tracing-off';

export type RuleId = TraceRuleId | SetupRuleId;

export type Severity = 'error' | 'warning' | 'info';

/** A place in the user's code. It has a file, a function or both. */
export interface CodeLocation {
  /** As the process gave it: an absolute path, a relative one, or for the JVM a package's folders and the file. */
  file?: string;
  /** From 1. */
  line?: number;
  column?: number;
  /** With its class or module, where known. */
  function?: string;
}

/** Something that the doctor could not judge. */
export interface Skipped {
  /** The same for the same cause in any run, such as `jobs`. */
  id: string;
  /** The rules that could not look. */
  rules: RuleId[];
  /** How many requests, spans or settings it concerns. */
  count: number;
  /** What was not judged, why, and how to have it judged. Whole sentences, fit to print. */
  reason: string;
}

export interface Diagnosis {
  findings: Finding[];
  skipped: Skipped[];
}

/** One fault, however many traces show it. */
export interface Finding {
  /** The same for the same fault in any set of traces. */
  id: string;
  rule: RuleId;
  severity: Severity;
  service: string;
  /** The request or job it happens in, such as `GET /users/:id`. */
  route?: string;
  /** Up to 20 traces that show it, the worst first. */
  traceIds: string[];
  /** The spans at fault in the first of `traceIds`, up to 1,000. */
  spanIds: string[];
  /** Where the spans at fault were made, if they say. */
  location?: CodeLocation;
  summary: string;
  fix: string;
  /** The lab that teaches the fix. */
  lab?: string;
  evidence: {
    /** How many traces show it. */
    traces: number;
    /** How many spans, values or reports are at fault: in the worst trace for a speed rule, else in all. */
    count: number;
    /** Speed rules: their time on the worst request's critical path, and its share (0 to 1) of that request. */
    timeMs?: number;
    share?: number;
  };
}
