import { InputError } from '../input-error.js';
import type { Attributes, Span, SpanEvent, SpanLink } from '../model.js';
import { printable } from '../wording.js';
import {
  each,
  type Fields,
  fields,
  micros,
  numeric,
  optionalId,
  plainValue,
  requiredId,
  serviceOf,
  setAttribute,
  text,
} from './fields.js';
import { liftTags } from './tags.js';

/** What Jaeger's UI downloads and its `/api/traces` answers, or one trace out of that. */
export function readJaeger(document: Fields, spans: Span[]): void {
  each(document.errors, 'errors', ({ msg }) => {
    if (!Array.isArray(document.data) || document.data.length === 0) {
      throw new InputError(`Jaeger answered with an error: ${printable(text(msg))}`);
    }
  });
  if ('spans' in document) readTrace(document, spans);
  else each(document.data, 'data', (trace) => readTrace(trace, spans));
}

function readTrace(trace: Fields, spans: Span[]): void {
  if (!('spans' in trace)) throw new InputError('a Jaeger trace should have a list of spans');
  const resources = new Map(
    Object.entries(fields(trace.processes)).map(([id, raw]) => [id, readProcess(raw)]),
  );
  each(trace.spans, 'spans', (raw) => {
    const resource = resources.get(text(raw.processID)) ?? readProcess(raw.process);
    spans.push(readSpan(raw, resource));
  });
}

function readProcess(raw: unknown): Attributes {
  const { serviceName, tags } = fields(raw);
  return { ...readTags(tags, 'tags'), 'service.name': text(serviceName) };
}

function readSpan(raw: Fields, resource: Attributes): Span {
  const traceId = requiredId(raw.traceID, 'traceID', 16);
  if (raw.startTime == null) throw new InputError('startTime is missing');
  const attributes = readTags(raw.tags, 'tags');
  const { parent, links } = readReferences(raw.references, traceId);
  const { kind, status, statusMessage, scope } = liftTags(attributes);
  return {
    traceId,
    spanId: requiredId(raw.spanID, 'spanID', 8),
    parentSpanId: parent ?? optionalId(raw.parentSpanID, 'parentSpanID', 8),
    parentIsRemote: undefined,
    name: text(raw.operationName),
    kind,
    service: serviceOf(resource),
    startMs: micros(raw.startTime, 'startTime') / 1000,
    // Jaeger stores a negative duration as a huge unsigned one.
    durationMs: numeric(raw.duration) > 2 ** 53 ? 0 : micros(raw.duration, 'duration') / 1000,
    status,
    statusMessage,
    attributes,
    events: readLogs(raw.logs),
    links,
    scope,
    resource,
  };
}

/** As in Jaeger: the parent is the first CHILD_OF within the trace, or else its first FOLLOWS_FROM. */
function readReferences(list: unknown, traceId: string): { parent?: string; links: SpanLink[] } {
  const links: SpanLink[] = [];
  let parent: SpanLink | undefined;
  each(list, 'references', (raw) => {
    const spanId = optionalId(raw.spanID, 'spanID', 8);
    if (!spanId) return;
    const link = { traceId: optionalId(raw.traceID, 'traceID', 16) ?? traceId, spanId, attributes: {} };
    if (link.traceId === traceId && text(raw.refType).toUpperCase() === 'CHILD_OF') parent ??= link;
    links.push(link);
  });
  parent ??= links.find((link) => link.traceId === traceId);
  return { parent: parent?.spanId, links: links.filter((link) => link !== parent) };
}

function readLogs(list: unknown): SpanEvent[] {
  const events: SpanEvent[] = [];
  each(list, 'logs', (log) => {
    const { event, ...attributes } = readTags(log.fields, 'fields');
    events.push({ name: text(event), timeMs: micros(log.timestamp, 'timestamp') / 1000, attributes });
  });
  return events;
}

function readTags(list: unknown, name: string): Attributes {
  const attributes: Attributes = {};
  each(list, name, ({ key, value }) => setAttribute(attributes, text(key), plainValue(value)));
  return attributes;
}
