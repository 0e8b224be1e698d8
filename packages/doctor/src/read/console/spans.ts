import type { Attributes, Span, SpanLink } from '../../model.js';
import { KINDS, STATUSES } from '../../otlp/traces.js';
import { readEnum } from '../../otlp/values.js';
import {
  each,
  type Fields,
  fields,
  micros,
  numeric,
  optionalId,
  plainAttributes,
  plainValue,
  requiredId,
  serviceOf,
  setAttribute,
  text,
} from '../fields.js';
import { instantMicros, timesOf } from './times.js';

/** What reads this, if it is a span that a console exporter of Node, Python or Go printed. */
export function consoleReaderOf(printed: Fields): ((printed: Fields) => Span) | undefined {
  if ('SpanContext' in printed && 'StartTime' in printed) return goSpan;
  if ('trace_id' in fields(printed.context) && 'start_time' in printed) return pythonSpan;
  // Zipkin's spans have these keys too, and no status.
  const isNode = ['traceId', 'id', 'timestamp', 'status', 'attributes'].every((key) => key in printed);
  return isNode ? nodeSpan : undefined;
}

function listOf<T>(list: unknown, name: string, read: (item: Fields) => T | undefined): T[] {
  const items: (T | undefined)[] = [];
  // Node prints `[Object]` for what lies too deep.
  each(Array.isArray(list) ? list.filter(Boolean) : [], name, (item) => items.push(read(item)));
  return items.filter((item) => item !== undefined);
}

function linkTo(trace: unknown, span: unknown, attributes: Attributes): SpanLink | undefined {
  const [traceId, spanId] = [optionalId(trace, 'traceId', 16), optionalId(span, 'spanId', 8)];
  return traceId && spanId ? { traceId, spanId, attributes } : undefined;
}

function originOf(resource: Attributes): Pick<Span, 'service' | 'resource'> {
  return { service: serviceOf(resource), resource };
}

function nodeSpan(raw: Fields): Span {
  const [parent, status] = [fields(raw.parentSpanContext), fields(raw.status)];
  const start = micros(raw.timestamp, 'timestamp');
  return {
    traceId: requiredId(raw.traceId, 'traceId', 16),
    spanId: requiredId(raw.id, 'id', 8),
    parentSpanId: optionalId(parent.spanId ?? raw.parentId, 'parentId', 8),
    parentIsRemote: parent.spanId ? parent.isRemote === true : undefined,
    name: text(raw.name),
    // The API counts from 0, and OTLP from 1.
    kind: KINDS[numeric(raw.kind) + 1] ?? 'internal',
    ...timesOf(start, start + micros(raw.duration, 'duration')),
    status: readEnum(status.code, STATUSES) ?? 'unset',
    statusMessage: text(status.message) || undefined,
    attributes: plainAttributes(raw.attributes),
    events: listOf(raw.events, 'events', ({ name, time, attributes }) => ({
      name: text(name),
      timeMs: (Array.isArray(time) && numeric(time[0]) * 1000 + numeric(time[1]) / 1e6) || start / 1000,
      attributes: plainAttributes(attributes),
    })),
    links: listOf(raw.links, 'links', ({ context, attributes }) =>
      linkTo(fields(context).traceId, fields(context).spanId, plainAttributes(attributes)),
    ),
    scope: text(fields(raw.instrumentationScope).name),
    ...originOf(plainAttributes(fields(raw.resource).attributes)),
  };
}

function pythonSpan(raw: Fields): Span {
  const hex = (id: unknown): string => text(id).replace(/^0x/, '');
  const [context, status, resource] = [fields(raw.context), fields(raw.status), fields(raw.resource)];
  return {
    traceId: requiredId(hex(context.trace_id), 'trace_id', 16),
    spanId: requiredId(hex(context.span_id), 'span_id', 8),
    parentSpanId: optionalId(hex(raw.parent_id), 'parent_id', 8),
    parentIsRemote: undefined,
    name: text(raw.name),
    kind: readEnum(raw.kind, KINDS) ?? 'internal',
    ...timesOf(instantMicros(raw.start_time, 'start_time'), instantMicros(raw.end_time, 'end_time')),
    status: readEnum(status.status_code, STATUSES) ?? 'unset',
    statusMessage: text(status.description) || undefined,
    attributes: plainAttributes(raw.attributes),
    events: listOf(raw.events, 'events', ({ name, timestamp, attributes }) => ({
      name: text(name),
      timeMs: instantMicros(timestamp, 'timestamp') / 1000,
      attributes: plainAttributes(attributes),
    })),
    links: listOf(raw.links, 'links', ({ context: ids, attributes }) =>
      linkTo(hex(fields(ids).trace_id), hex(fields(ids).span_id), plainAttributes(attributes)),
    ),
    scope: text(fields(raw.instrumentation_scope).name),
    ...originOf(plainAttributes(resource.attributes ?? resource)),
  };
}

function goSpan(raw: Fields): Span {
  const [own, parent, status] = [fields(raw.SpanContext), fields(raw.Parent), fields(raw.Status)];
  const parentSpanId = optionalId(parent.SpanID, 'Parent', 8);
  return {
    traceId: requiredId(own.TraceID, 'TraceID', 16),
    spanId: requiredId(own.SpanID, 'SpanID', 8),
    parentSpanId,
    parentIsRemote: parentSpanId ? parent.Remote === true : undefined,
    name: text(raw.Name),
    kind: readEnum(raw.SpanKind, KINDS) ?? 'internal',
    ...timesOf(instantMicros(raw.StartTime, 'StartTime'), instantMicros(raw.EndTime, 'EndTime')),
    status: readEnum(status.Code, STATUSES) ?? 'unset',
    statusMessage: text(status.Description) || undefined,
    attributes: goAttributes(raw.Attributes),
    events: listOf(raw.Events, 'Events', (event) => ({
      name: text(event.Name),
      timeMs: instantMicros(event.Time, 'Time') / 1000,
      attributes: goAttributes(event.Attributes),
    })),
    links: listOf(raw.Links, 'Links', (link) =>
      linkTo(
        fields(link.SpanContext).TraceID,
        fields(link.SpanContext).SpanID,
        goAttributes(link.Attributes),
      ),
    ),
    scope: text(fields(raw.InstrumentationScope ?? raw.InstrumentationLibrary).Name),
    ...originOf(goAttributes(raw.Resource)),
  };
}

function goAttributes(list: unknown): Attributes {
  const attributes: Attributes = {};
  each(list, 'Attributes', (pair) =>
    setAttribute(attributes, text(pair.Key), plainValue(fields(pair.Value).Value)),
  );
  return attributes;
}
