import { groupBy } from '../../group-by.js';
import { alone, endOf, type SpanNode } from '../../trace/tree.js';
import { counted } from '../../wording.js';
import type { Examination, Rule, Sighting } from '../rule.js';
import { countEarly } from './timeline.js';

const ERROR_LEVEL = 17;
const NEAR_MS = 250;
const TRACE_KEYS = ['trace_id', 'traceId', 'trace.id', 'otelTraceID'];

/** Ignores sampled-out traces, and errors outside requests. */
export const unlinkedError: Rule = {
  id: 'unlinked-error',
  severity: 'warning',
  lab: 'sentry-conflict',
  thresholds: {},
  watch(examination) {
    if (examination.errors.length + examination.logs.length === 0) return {};
    const failed: SpanNode[] = [];
    return {
      see({ all }) {
        for (const { root, nodes } of all) {
          if (nodes.some(({ span }) => span.status === 'error')) failed.push(alone(root.span));
        }
      },
      *end() {
        failed.sort((a, b) => endOf(a.span) - endOf(b.span));
        yield* inReports(examination, failed);
        yield* inLogs(examination, failed);
      },
    };
  },
};

/** An id that matches no trace may be that of one sampled out, so it takes a failure left without a report. */
function* inReports(
  { errors, spans, complete, live, isSettled }: Examination,
  failed: SpanNode[],
): Iterable<Sighting> {
  if (errors.length === 0) return;
  const known = new Set(spans.map((span) => span.traceId));
  const failures = without(failed, new Set(errors.map((report) => report.traceId)));
  for (const { traceId, timeMs, service } of errors) {
    if (traceId && (known.has(traceId) || (live && !isSettled(timeMs)))) continue;
    const node = failureAt(failures, timeMs);
    if (!node && !(complete && traceId)) continue;
    yield {
      service: node?.span.service ?? service ?? 'unknown_service',
      key: 'reports',
      nodes: node ? [node] : [],
      summary: (count) =>
        `No trace can be reached from ${counted(count, 'error report')}: the trace id is missing, or is one that no span has.`,
      fix: 'Let one SDK own tracing, and have the error tracker take its ids from the active span (in Sentry, its OpenTelemetry integration).',
    };
  }
}

function* inLogs({ logs }: Examination, failed: SpanNode[]): Iterable<Sighting> {
  const lines = logs.filter((log) => log.severityNumber >= ERROR_LEVEL);
  if (lines.length === 0) return;
  const failures = without(failed, new Set(lines.map((log) => log.traceId)));
  const byService = groupBy(failures, (node) => node.span.service);
  for (const { traceId, attributes, service, timeMs } of lines) {
    if (traceId || TRACE_KEYS.some((key) => attributes[key])) continue;
    const node = failureAt(byService.get(service) ?? [], timeMs);
    if (!node) continue;
    yield {
      service,
      key: 'logs',
      nodes: [node],
      summary: (count) =>
        `No trace id on ${counted(count, 'error log line')} written during a failed request.`,
      fix: "Add the logger's instrumentation, or read the active span at each log call.",
    };
  }
}

function without(failed: SpanNode[], linked: Set<string | undefined>): SpanNode[] {
  return failed.filter(({ span }) => !linked.has(span.traceId));
}

/** `failures` are in order of their end. */
function failureAt(failures: SpanNode[], timeMs: number): SpanNode | undefined {
  const node = failures[countEarly(failures, (span) => endOf(span) < timeMs - NEAR_MS)];
  return node && node.span.startMs <= timeMs + NEAR_MS ? node : undefined;
}
