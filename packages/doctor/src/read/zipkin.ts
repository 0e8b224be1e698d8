import { createHash } from 'node:crypto';
import { groupBy } from '../group-by.js';
import { InputError } from '../input-error.js';
import type { Attributes, Span, SpanEvent } from '../model.js';
import { KINDS } from '../otlp/traces.js';
import { readEnum } from '../otlp/values.js';
import {
  each,
  type Fields,
  fields,
  micros,
  optionalId,
  plainAttributes,
  requiredId,
  serviceOf,
  text,
} from './fields.js';
import { liftTags } from './tags.js';

/** Zipkin's version 2 spans. */
export function readZipkin(list: unknown[], spans: Span[]): void {
  const own: Span[] = [];
  const resources = new Map<string, Attributes>();
  each(list, 'spans', (raw) => {
    const name = text(fields(raw.localEndpoint).serviceName);
    const resource = resources.get(name) ?? { 'service.name': name };
    resources.set(name, resource);
    own.push(readSpan(raw, resource));
  });
  for (const trace of groupBy(own, (span) => span.traceId).values()) {
    separateSharedIds(trace);
    // Tags that arrive late come as a second record of the span, with no time.
    const timed = new Map(trace.filter((span) => span.startMs > 0).map((span) => [span.spanId, span]));
    for (const span of trace) {
      const main = span.startMs === 0 ? timed.get(span.spanId) : undefined;
      if (main) main.attributes = { ...span.attributes, ...main.attributes };
      else spans.push(span);
    }
  }
}

function readSpan(raw: Fields, resource: Attributes): Span {
  if ('binaryAnnotations' in raw)
    throw new InputError("this is Zipkin's version 1 format. Export it from /api/v2");
  const attributes = plainAttributes(raw.tags);
  const { status, statusMessage, scope } = liftTags(attributes);
  const events: SpanEvent[] = [];
  each(raw.annotations, 'annotations', (annotation) => events.push(readAnnotation(annotation)));
  return {
    traceId: requiredId(raw.traceId, 'traceId', 16),
    spanId: requiredId(raw.id, 'id', 8),
    parentSpanId: optionalId(raw.parentId, 'parentId', 8),
    parentIsRemote: undefined,
    name: text(raw.name),
    kind: readEnum(raw.kind, KINDS) ?? 'internal',
    service: serviceOf(resource),
    startMs: micros(raw.timestamp, 'timestamp') / 1000,
    durationMs: micros(raw.duration, 'duration') / 1000,
    status,
    statusMessage,
    attributes,
    events,
    links: [],
    scope,
    resource,
  };
}

/** Exporters write an event as its name, `"name":{…}`, `name: {…}` or `name|{…}|0`. */
function readAnnotation({ timestamp, value }: Fields): SpanEvent {
  const timeMs = micros(timestamp, 'timestamp') / 1000;
  const [, name, json] = /^"?([^"{|:]{1,200})"?[:|] ?(\{.*\})(?:\|\d+)?$/s.exec(text(value)) ?? [];
  if (name === undefined || json === undefined) return { name: text(value), timeMs, attributes: {} };
  try {
    return { name, timeMs, attributes: plainAttributes(JSON.parse(json)) };
  } catch {
    return { name, timeMs, attributes: { message: json } };
  }
}

/** In B3 a server may use its caller's span id. It becomes a child with an id of its own, and keeps its children. */
function separateSharedIds(trace: Span[]): void {
  const clients = new Set(trace.filter((span) => span.kind === 'client').map((span) => span.spanId));
  const renamed = new Map<string, string>();
  const servers = new Set(trace.filter((span) => span.kind === 'server' && clients.has(span.spanId)));
  for (const span of servers) {
    const key = `${span.service} ${span.spanId}`;
    span.parentSpanId = span.spanId;
    span.spanId = createHash('sha256').update(key).digest('hex').slice(0, 16);
    renamed.set(key, span.spanId);
  }
  for (const span of trace) {
    if (!servers.has(span))
      span.parentSpanId = renamed.get(`${span.service} ${span.parentSpanId}`) ?? span.parentSpanId;
  }
}
