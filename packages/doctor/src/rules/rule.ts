import type {
  CodeLocation,
  ErrorReport,
  LogRecord,
  MetricSeries,
  Severity,
  Span,
  TraceRuleId,
} from '../model.js';
import type { Request } from '../requests/request.js';
import type { Trace } from '../requests/traces.js';
import type { SpanNode } from '../trace/tree.js';

/** Some whole traces. Trees take more memory than their spans, so only one batch has them at a time. */
export interface Batch {
  traces: Trace[];
  /** Every request and job. */
  all: Request[];
  /** The requests that speed rules judge. */
  requests: Request[];
}

/** The whole input, and what is known of it. */
export interface Examination {
  spans: readonly Span[];
  logs: readonly LogRecord[];
  errors: readonly ErrorReport[];
  metrics: readonly MetricSeries[];
  /** Nothing is on its way, and nothing was sampled out. */
  complete: boolean;
  /** Spans are still being received. */
  live: boolean;
  /** Whether all that belongs with something that ended at this time should have arrived. */
  isSettled: (endMs: number) => boolean;
}

/** One place where a fault shows. Sightings with the same service, route and key become one finding. */
export interface Sighting {
  service: string;
  route?: string;
  key: string;
  /** For a sighting in a log line or an error report. Otherwise the trace is that of `nodes`. */
  traceId?: string;
  nodes: readonly SpanNode[];
  /** The default is what the nodes say of their code. */
  location?: CodeLocation;
  /** The default is the number of nodes, and at least 1. */
  count?: number;
  cost?: { timeMs: number; share: number };
  /** A fault that is only ever mild is a warning. */
  mild?: boolean;
  /** A fault that is only ever faint must show several times. */
  faint?: boolean;
  /** Called for the worst sighting alone, with the finding's count. */
  summary(count: number): string;
  fix: string;
}

export type Thresholds = Record<string, number>;

/** Follows a rule that compares traces through the batches. It should keep spans, and no nodes or requests. */
export interface Watcher {
  see?: ((batch: Batch) => Iterable<Sighting>) | ((batch: Batch) => void);
  end?(): Iterable<Sighting>;
}

export type Rule<T extends Thresholds = Thresholds> = {
  id: TraceRuleId;
  severity: Severity;
  lab?: string;
  /** The defaults. `minRate` is the share of a route's requests that must show the fault. */
  thresholds: T;
  /** The fault is in how tracing is set up, so the code that made the spans is not its location. */
  isOfSetup?: true;
} & (
  | { find(batch: Batch, thresholds: T, examination: Examination): Iterable<Sighting> }
  | { watch(examination: Examination, thresholds: T): Watcher }
);

/** The part of a sighting that says where in a request it is and what it costs. */
export function costIn(
  request: Request,
  timeMs: number,
): Pick<Sighting, 'service' | 'route'> & Required<Pick<Sighting, 'cost'>> {
  return {
    service: request.root.span.service,
    route: request.route,
    cost: { timeMs, share: request.shareOf(timeMs) },
  };
}
