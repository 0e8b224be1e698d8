import { InputError } from '../input-error.js';
import type { Attributes, Span, SpanEvent, SpanKind, SpanLink } from '../model.js';
import {
  each,
  type Fields,
  fields,
  isFields,
  numeric,
  optionalId,
  requiredId,
  serviceOf,
  text,
} from '../read/fields.js';
import type { Condenser } from '../read/repetitive-json.js';
import { nanosAsMicros, readAttributes, readEnum } from './values.js';

/** In the order of OTLP's numbers. An unspecified kind counts as internal. */
export const KINDS: readonly SpanKind[] = [
  'internal',
  'internal',
  'server',
  'client',
  'producer',
  'consumer',
];
export const STATUSES: readonly Span['status'][] = ['unset', 'ok', 'error'];
export const KNOWS_IF_REMOTE = 0x100;
export const IS_REMOTE = 0x200;
const NO_RESOURCE: Attributes = {};

export function readOtlpSpans(request: Fields, spans: Span[] = []): Span[] {
  // Tempo calls the list "batches"; OTLP before 0.15 said "instrumentationLibrary" for "scope".
  each(request.resourceSpans ?? request.batches, 'resourceSpans', (group) => {
    const resource = readAttributes(fields(group.resource).attributes);
    const service = serviceOf(resource);
    each(group.scopeSpans ?? group.instrumentationLibrarySpans, 'scopeSpans', (scoped) => {
      const scope = text(fields(scoped.scope ?? scoped.instrumentationLibrary).name);
      each(scoped.spans, 'spans', (raw) => {
        const span = raw instanceof EarlySpan ? raw.span : readSpan(raw);
        span.service = service;
        span.scope = scope;
        span.resource = resource;
        spans.push(span);
      });
    });
  });
  return spans;
}

/** Reads each span while its file is still being parsed, so that the parsed forms never pile up in memory. */
export const SPAN_CONDENSER: Condenser = {
  list: 'spans',
  condense: (raw) => (isFields(raw) && 'startTimeUnixNano' in raw ? new EarlySpan(readSpan(raw)) : raw),
};

class EarlySpan {
  constructor(readonly span: Span) {}
}

/** Without the service, scope and resource, which come from the lists around it. */
function readSpan(raw: Fields): Span {
  const traceId = requiredId(raw.traceId, 'traceId', 16);
  const spanId = requiredId(raw.spanId, 'spanId', 8);
  if (raw.startTimeUnixNano == null) throw new InputError('startTimeUnixNano is missing');
  const start = nanosAsMicros(raw.startTimeUnixNano, 'startTimeUnixNano');
  const end = nanosAsMicros(raw.endTimeUnixNano, 'endTimeUnixNano');
  const status = fields(raw.status);
  const flags = numeric(raw.flags);
  const parentSpanId = optionalId(raw.parentSpanId, 'parentSpanId', 8);
  return {
    traceId,
    spanId,
    parentSpanId,
    parentIsRemote: parentSpanId && flags & KNOWS_IF_REMOTE ? (flags & IS_REMOTE) !== 0 : undefined,
    name: text(raw.name),
    kind: readEnum(raw.kind, KINDS) ?? 'internal',
    service: '',
    startMs: start / 1000,
    durationMs: Math.max(0, end - start) / 1000,
    status: readEnum(status.code, STATUSES) ?? 'unset',
    statusMessage: text(status.message) || undefined,
    attributes: readAttributes(raw.attributes),
    events: isEmpty(raw.events) ? [] : readEvents(raw.events),
    links: isEmpty(raw.links) ? [] : readLinks(raw.links),
    scope: '',
    resource: NO_RESOURCE,
  };
}

function isEmpty(list: unknown): boolean {
  return list == null || (Array.isArray(list) && list.length === 0);
}

function readEvents(list: unknown): SpanEvent[] {
  const events: SpanEvent[] = [];
  each(list, 'events', (event) => {
    const timeMs = nanosAsMicros(event.timeUnixNano, 'timeUnixNano') / 1000;
    events.push({ name: text(event.name), timeMs, attributes: readAttributes(event.attributes) });
  });
  return events;
}

function readLinks(list: unknown): SpanLink[] {
  const links: SpanLink[] = [];
  each(list, 'links', (link) => {
    const traceId = optionalId(link.traceId, 'traceId', 16);
    const spanId = optionalId(link.spanId, 'spanId', 8);
    if (traceId && spanId) links.push({ traceId, spanId, attributes: readAttributes(link.attributes) });
  });
  return links;
}
