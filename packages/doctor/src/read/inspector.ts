import type { Attributes, Span, SpanEvent, SpanLink } from '../model.js';
import { KINDS, STATUSES } from '../otlp/traces.js';
import { readEnum } from '../otlp/values.js';
import { each, type Fields, numeric, optionalId, plainAttributes, requiredId, text } from './fields.js';
import type { Reading } from './reading.js';

const METRIC_TYPES = ['gauge', 'sum', 'histogram', 'summary'] as const;

/** The doctor's own model as JSON, which the inspector answers with. Unlike OTLP, it can hold error reports. */
export function readInspector(document: Fields, { spans, logs, errors, metrics }: Reading): void {
  const resources = new Map<string, Attributes>();
  each(document.spans, 'spans', (raw) => {
    const resource = plainAttributes(raw.resource);
    const key = JSON.stringify(resource);
    if (!resources.has(key)) resources.set(key, resource);
    spans.push(readSpan(raw, resources.get(key) ?? resource));
  });
  each(document.logs, 'logs', (raw) => {
    logs.push({
      ...originOf(raw),
      service: text(raw.service),
      severityNumber: amount(raw.severityNumber),
      severityText: text(raw.severityText),
      body: text(raw.body),
      attributes: plainAttributes(raw.attributes),
    });
  });
  each(document.errors, 'errors', (raw) => {
    errors.push({
      ...originOf(raw),
      id: text(raw.id),
      service: text(raw.service) || undefined,
      type: text(raw.type) || undefined,
      message: text(raw.message),
      tags: Object.fromEntries(
        Object.entries(plainAttributes(raw.tags)).map(([key, value]) => [key, text(value)]),
      ),
    });
  });
  each(document.metrics, 'metrics', (raw) => {
    metrics.push({
      name: text(raw.name),
      service: text(raw.service),
      type: readEnum(raw.type, METRIC_TYPES) ?? 'gauge',
      unit: text(raw.unit),
      attributes: plainAttributes(raw.attributes),
      timeMs: amount(raw.timeMs),
      value: numeric(raw.value) || 0,
      count: raw.count == null ? undefined : amount(raw.count),
    });
  });
}

function readSpan(raw: Fields, resource: Attributes): Span {
  const events: SpanEvent[] = [];
  each(raw.events, 'events', ({ name, timeMs, attributes }) => {
    events.push({ name: text(name), timeMs: amount(timeMs), attributes: plainAttributes(attributes) });
  });
  const links: SpanLink[] = [];
  each(raw.links, 'links', (link) =>
    links.push({ ...idsOf(link), attributes: plainAttributes(link.attributes) }),
  );
  const { traceId, spanId } = idsOf(raw);
  return {
    traceId,
    spanId,
    parentSpanId: optionalId(raw.parentSpanId, 'parentSpanId', 8),
    parentIsRemote: typeof raw.parentIsRemote === 'boolean' ? raw.parentIsRemote : undefined,
    name: text(raw.name),
    kind: readEnum(raw.kind, KINDS) ?? 'internal',
    service: text(raw.service),
    startMs: amount(raw.startMs),
    durationMs: amount(raw.durationMs),
    status: readEnum(raw.status, STATUSES) ?? 'unset',
    statusMessage: text(raw.statusMessage) || undefined,
    attributes: plainAttributes(raw.attributes),
    events,
    links,
    scope: text(raw.scope),
    resource,
  };
}

function idsOf({ traceId, spanId }: Fields): { traceId: string; spanId: string } {
  return { traceId: requiredId(traceId, 'traceId', 16), spanId: requiredId(spanId, 'spanId', 8) };
}

function originOf({ timeMs, traceId, spanId }: Fields): {
  timeMs: number;
  traceId?: string;
  spanId?: string;
} {
  return {
    timeMs: amount(timeMs),
    traceId: optionalId(traceId, 'traceId', 16),
    spanId: optionalId(spanId, 'spanId', 8),
  };
}

function amount(value: unknown): number {
  const number = numeric(value);
  return number >= 0 && number < 2 ** 53 ? number : 0;
}
