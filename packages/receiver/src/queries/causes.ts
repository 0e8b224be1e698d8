import { buildTree, type Span, type SpanNode } from '@spanlab/doctor';
import { maskIds, statusOf } from '@spanlab/doctor/internal';
import { cut } from '../cut.js';
import type { TraceError } from '../protocol.js';
import type { Records } from '../store/entry.js';
import { SEVERITY } from './records.js';

const LONGEST_MESSAGE = 500;
const LONGEST_STACK = 4000;

export interface Found extends Omit<TraceError, 'isCause'> {
  stack?: string;
  /** Present where a failure began. Errors with one cause have one value here. */
  cause?: string;
}

/**
 * All the errors of one trace, in order of time. A failure begins in a failed span with none below it, or in a
 * report that no such span explains. Log lines are causes only where there is nothing else.
 */
export function errorsIn({ spans, logs, errors }: Records): Found[] {
  const failed = buildTree(spans).nodes.filter(({ span }) => span.status === 'error');
  const consequences = new Set<SpanNode>();
  for (const { parent } of failed) {
    for (let above = parent; above && !consequences.has(above); above = above.parent) consequences.add(above);
  }
  const ofSpans = failed.map((node) => withCause(ofSpan(node.span), !consequences.has(node)));

  const failedIds = new Set(failed.map(({ span }) => span.spanId));
  const messages = new Set(ofSpans.map(({ message }) => message));
  const ofReports = errors.map(({ service = 'unknown', timeMs, type, spanId = '', ...report }) => {
    const message = cut(report.message, LONGEST_MESSAGE);
    const isExplained = failedIds.has(spanId) || messages.has(message);
    return withCause({ source: 'report', service, timeMs, type, message }, !isExplained);
  });

  const ofLogs = logs
    .filter(({ severityNumber }) => severityNumber >= SEVERITY.error)
    .map(({ service, timeMs, body, attributes }) => {
      const { type, stack } = exceptionIn(attributes);
      const line: Found = {
        source: 'log',
        service,
        timeMs,
        type,
        message: cut(body, LONGEST_MESSAGE),
        stack,
      };
      return withCause(line, failed.length + errors.length === 0);
    });
  return [...ofSpans, ...ofReports, ...ofLogs].sort((a, b) => a.timeMs - b.timeMs);
}

function ofSpan(span: Span): Found {
  const { service, name, startMs, durationMs, statusMessage, attributes, events } = span;
  const thrown = exceptionIn(events.findLast((event) => event.name === 'exception')?.attributes ?? {});
  const status = statusOf(span);
  const type = thrown.type ?? (status >= 400 ? `HTTP ${status}` : cut(attributes['error.type']));
  return {
    source: 'span',
    service,
    timeMs: startMs + durationMs,
    name: cut(name),
    type: type || undefined,
    message: thrown.message ?? cut(statusMessage || name, LONGEST_MESSAGE),
    stack: thrown.stack,
  };
}

function exceptionIn(attributes: Span['attributes']): Partial<Pick<Found, 'type' | 'message' | 'stack'>> {
  return {
    type: cut(attributes['exception.type']) || undefined,
    message: cut(attributes['exception.message'], LONGEST_MESSAGE) || undefined,
    stack: cut(attributes['exception.stacktrace'], LONGEST_STACK) || undefined,
  };
}

/** Ids, numbers and quoted values differ from one occurrence to the next. */
function withCause(error: Found, isCause: boolean): Found {
  if (!isCause) return error;
  const shape = maskIds(error.message).replace(/"[^"]*"|-?\{id\}(?:\.\{id\})?|\d+/g, '_');
  return { ...error, cause: JSON.stringify([error.service, error.type, shape]) };
}
