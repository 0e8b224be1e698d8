import { createTraceState, type SpanContext } from '@opentelemetry/api';
import type { InstrumentationScope } from '@opentelemetry/core';
import type { Resource } from '@opentelemetry/resources';
import type { ReadableLogRecord } from '@opentelemetry/sdk-logs';
import type { ReadableSpan } from '@opentelemetry/sdk-trace';
import { memoize } from '../memoize.js';

// Spans and log records as data that survives a structured clone, to cross to another thread or process.

type PortableIds = Omit<SpanContext, 'traceState'> & { traceState?: string };

export type PortableSpan = Omit<ReadableSpan, 'spanContext' | 'parentSpanContext' | 'links' | 'resource'> & {
  ids: PortableIds;
  parent: PortableIds | undefined;
  links: (Omit<ReadableSpan['links'][number], 'context'> & { context: PortableIds })[];
};

export type PortableLog = Omit<ReadableLogRecord, 'spanContext' | 'resource'> & {
  ids: PortableIds | undefined;
};

const SPAN_FIELDS = [
  ...['name', 'kind', 'startTime', 'endTime', 'duration', 'ended', 'status', 'attributes', 'events'],
  ...['instrumentationScope', 'droppedAttributesCount', 'droppedEventsCount', 'droppedLinksCount'],
] as (keyof ReadableSpan)[];
const LOG_FIELDS = [
  ...['hrTime', 'hrTimeObserved', 'severityText', 'severityNumber', 'body', 'eventName', 'attributes'],
  ...['instrumentationScope', 'droppedAttributesCount'],
] as (keyof ReadableLogRecord)[];

/** Exporters group by the identity of the scope, so equal scopes must be one object again. */
const sharedScope = memoize((json) => JSON.parse(json) as InstrumentationScope, 100, 1000);

export function packSpan(span: ReadableSpan): PortableSpan {
  return {
    ...pick(span, SPAN_FIELDS),
    ids: packIds(span.spanContext()),
    parent: span.parentSpanContext && packIds(span.parentSpanContext),
    links: span.links.map((link) => ({ ...link, context: packIds(link.context) })),
  };
}

export function unpackSpan(
  { ids, parent, links, ...fields }: PortableSpan,
  resource: Resource,
): ReadableSpan {
  const own = unpackIds(ids);
  return {
    ...fields,
    resource,
    instrumentationScope: sharedScope(JSON.stringify(fields.instrumentationScope)),
    spanContext: () => own,
    parentSpanContext: parent && unpackIds(parent),
    links: links.map((link) => ({ ...link, context: unpackIds(link.context) })),
  };
}

export function packLog(record: ReadableLogRecord): PortableLog {
  return { ...pick(record, LOG_FIELDS), ids: record.spanContext && packIds(record.spanContext) };
}

export function unpackLog({ ids, ...fields }: PortableLog, resource: Resource): ReadableLogRecord {
  const instrumentationScope = sharedScope(JSON.stringify(fields.instrumentationScope));
  return { ...fields, resource, instrumentationScope, spanContext: ids && unpackIds(ids) };
}

function pick<T, Key extends keyof T>(
  source: T,
  keys: Key[],
): Omit<Pick<T, Key>, 'resource' | 'spanContext' | 'parentSpanContext'> {
  return Object.fromEntries(keys.map((key) => [key, source[key]])) as Pick<T, Key>;
}

function packIds(ids: SpanContext): PortableIds {
  return { ...ids, traceState: ids.traceState?.serialize() };
}

function unpackIds(ids: PortableIds): SpanContext {
  return { ...ids, traceState: ids.traceState ? createTraceState(ids.traceState) : undefined };
}
