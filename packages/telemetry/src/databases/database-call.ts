import { context, SpanKind, trace, type Attributes, type Span } from '@opentelemetry/api';
import { isTracingSuppressed } from '@opentelemetry/core';
import { errorType } from '../errors/exception.js';
import { markFailed } from '../errors/record-error.js';
import { histogram } from '../metrics/instruments.js';
import type { Labels } from '../metrics/series.js';
import { contained } from '../notices.js';
import { tracer } from '../spans/tracer.js';

export interface Operation {
  system: string;
  database?: string;
  name?: string;
  collection?: string;
  host?: string;
  port?: number;
  /** The query without its values. Called only for a span that is recorded. */
  text(): string | undefined;
}

export type EndCall = (error?: unknown) => void;

const duration = histogram('db.client.operation.duration', {
  unit: 's',
  description: 'Duration of database client operations',
});

/** Whether a span is active. Without one, a database call gets none: polling would make endless lone traces. */
export function insideSpan(): boolean {
  const active = context.active();
  return trace.getSpan(active) !== undefined && !isTracingSuppressed(active);
}

export function startClientSpan(name: string, attributes: Attributes): Span | undefined {
  return insideSpan() ? tracer().startSpan(name, { kind: SpanKind.CLIENT, attributes }) : undefined;
}

export function endSpan(span: Span | undefined, error: unknown): void {
  if (span && error != null) markFailed(span, error);
  span?.end();
}

/** Starts the span and the timing of one database call. Returns nothing inside `untraced`. */
export const startDatabaseCall = contained(
  'Tracing a database call',
  (operation: Operation): EndCall | undefined => {
    if (isTracingSuppressed(context.active())) return undefined;
    const { system, database, name, collection } = operation;
    const labels: Labels = { 'db.system.name': system };
    if (database) labels['db.namespace'] = database;
    if (name) labels['db.operation.name'] = name;
    if (collection) labels['db.collection.name'] = collection;
    const span = startClientSpan(name && collection ? `${name} ${collection}` : (name ?? system), labels);
    if (span?.isRecording()) {
      const details = {
        'db.query.text': operation.text(),
        'server.address': operation.host,
        'server.port': operation.port,
      };
      for (const [key, value] of Object.entries(details)) if (value != null) span.setAttribute(key, value);
    }
    const startedAt = performance.now();

    return contained('Ending a database span', (error?: unknown) => {
      endSpan(span, error);
      if (error != null) labels['error.type'] = errorType(error);
      duration.record((performance.now() - startedAt) / 1000, labels);
    });
  },
);
