import { context, SpanKind, trace, type Attributes, type Context, type Span } from '@opentelemetry/api';
import { isTracingSuppressed } from '@opentelemetry/core';
import { errorType } from '../errors/exception.js';
import { markFailed } from '../errors/record-error.js';
import { memoizeByAll } from '../memoize.js';
import { histogram } from '../metrics/instruments.js';
import type { Labels } from '../metrics/series.js';
import { contained } from '../notices.js';
import { noteCaller } from '../spans/callers.js';
import { tracer } from '../spans/tracer.js';

export interface Operation {
  system: string;
  database?: string;
  name?: string;
  collection?: string;
  host?: string;
  port?: number;
  batchSize?: number;
  /** By `performance.now()`, for a call that can be described only once it is over. */
  startedAt?: number;
  /** The query without its values. Called only for a span that is recorded. */
  text(): string | undefined;
}

export type EndCall = (error?: unknown, endedAt?: number) => void;

const duration = histogram('db.client.operation.duration', {
  unit: 's',
  description: 'Duration of database client operations',
});

/** Whether a span is active. Without one, a database call gets none: polling would make endless lone traces. */
export function insideSpan(active: Context = context.active()): boolean {
  return trace.getSpan(active) !== undefined && !isTracingSuppressed(active);
}

export function startClientSpan(
  name: string,
  attributes: Attributes,
  active: Context = context.active(),
  startTime?: number,
): Span | undefined {
  if (!insideSpan(active)) return undefined;
  const span = tracer().startSpan(name, { kind: SpanKind.CLIENT, attributes, startTime }, active);
  return noteCaller(span, active);
}

export function endSpan(span: Span | undefined, error: unknown, endedAt?: number): void {
  if (span && error != null) markFailed(span, error);
  span?.end(endedAt);
}

/** An app makes few kinds of call, and each comes again and again. */
const describeCall = memoizeByAll(
  (system: string, host?: string, port?: number, database?: string, name?: string, collection?: string) => {
    const labels: Labels = { 'db.system.name': system };
    if (database) labels['db.namespace'] = database;
    if (name) labels['db.operation.name'] = name;
    if (collection) labels['db.collection.name'] = collection;
    if (host) labels['server.address'] = host;
    if (host && port) labels['server.port'] = Number(port);
    const title = name && collection ? `${name} ${collection}` : (name ?? system);
    return { title, labels: Object.freeze(labels) };
  },
  2000,
);

/** Starts the span and the timing of one database call. Returns nothing inside `untraced`. It ends once. */
export const startDatabaseCall = contained(
  'Tracing a database call',
  (operation: Operation, active: Context = context.active()): EndCall | undefined => {
    if (isTracingSuppressed(active)) return undefined;
    const { system, database, name, collection, host, port } = operation;
    const { title, labels } = describeCall(system, host, port, database, name, collection);
    const span = startClientSpan(title, labels, active, operation.startedAt);
    if (span?.isRecording()) {
      const text = operation.text();
      if (text) span.setAttribute('db.query.text', text);
      if (operation.batchSize) span.setAttribute('db.operation.batch.size', operation.batchSize);
    }
    const startedAt = operation.startedAt ?? performance.now();
    let ended = false;

    return (error, endedAt) => {
      if (!ended) finish(span, labels, error, startedAt, endedAt);
      ended = true;
    };
  },
);

const finish = contained(
  'Ending a database span',
  (span: Span | undefined, labels: Labels, error: unknown, startedAt: number, endedAt?: number): void => {
    if (error != null) {
      const code = statusCode(error as ServerError);
      labels = { ...labels, 'error.type': errorType(error), 'db.response.status_code': code };
      if (code) span?.setAttribute('db.response.status_code', code);
    }
    endSpan(span, error, endedAt);
    duration.record(((endedAt ?? performance.now()) - startedAt) / 1000, labels);
  },
);

interface ServerError {
  name?: string;
  message?: string;
  code?: string | number;
  errno?: number;
  severity?: string;
  sqlState?: string;
}

/** The server's own code, from PostgreSQL, MySQL, Redis or MongoDB. A network error has none. */
function statusCode({ name, message, code, errno, severity, sqlState }: ServerError): string | undefined {
  if (severity !== undefined) return code?.toString();
  if (sqlState !== undefined) return errno?.toString();
  if (name === 'ReplyError') return /^[A-Z]+\b/.exec(message ?? '')?.[0];
  return typeof code === 'number' ? String(code) : undefined;
}
