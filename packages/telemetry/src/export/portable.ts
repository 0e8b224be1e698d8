import { createTraceState, type SpanContext } from '@opentelemetry/api';
import type { InstrumentationScope } from '@opentelemetry/core';
import type { Resource } from '@opentelemetry/resources';
import type { ReadableLogRecord } from '@opentelemetry/sdk-logs';
import type { ResourceMetrics } from '@opentelemetry/sdk-metrics';
import type { ReadableSpan } from '@opentelemetry/sdk-trace';
import { memoize } from '../memoize.js';
import { ValidItems } from './encoding/valid-items.js';

// Telemetry as data that survives a structured clone, to cross to another thread or process.

type PortableIds = Omit<SpanContext, 'traceState'> & { traceState?: string };

export type PortableSpan = Omit<ReadableSpan, 'spanContext' | 'parentSpanContext' | 'links' | 'resource'> & {
  ids: PortableIds;
  parent: PortableIds | undefined;
  links: (Omit<ReadableSpan['links'][number], 'context'> & { context: PortableIds })[];
};

export type PortableLog = Omit<ReadableLogRecord, 'spanContext' | 'resource'> & {
  ids: PortableIds | undefined;
};

/** A symbol or a function cannot be cloned, and would take all that travels with it. */
const valid = new ValidItems();

/** Exporters group by the identity of the scope, so equal scopes must be one object again. */
const sharedScope = memoize((json) => JSON.parse(json) as InstrumentationScope, 100, 1000);

export function packSpan(span: ReadableSpan): PortableSpan {
  const { spanContext, parentSpanContext, links, ...fields } = valid.span(span);
  return {
    ...withoutResource(fields),
    ids: packIds(spanContext()),
    parent: parentSpanContext && packIds(parentSpanContext),
    links: links.map((link) => ({ ...link, context: packIds(link.context) })),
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
  const { spanContext, ...fields } = valid.log(record);
  return { ...withoutResource(fields), ids: spanContext && packIds(spanContext) };
}

export function unpackLog({ ids, ...fields }: PortableLog, resource: Resource): ReadableLogRecord {
  const instrumentationScope = sharedScope(JSON.stringify(fields.instrumentationScope));
  return { ...fields, resource, instrumentationScope, spanContext: ids && unpackIds(ids) };
}

export function packResource(resource: Resource): Resource {
  return valid.resource(resource);
}

export function packMetrics(metrics: ResourceMetrics): ResourceMetrics {
  return valid.metrics(metrics);
}

/** The other side has the resource already. */
function withoutResource<T extends object>(fields: T): Omit<T, 'resource'> {
  return { ...fields, resource: undefined };
}

function packIds({ traceId, spanId, traceFlags, isRemote, traceState }: SpanContext): PortableIds {
  return { traceId, spanId, traceFlags, isRemote: Boolean(isRemote), traceState: traceState?.serialize() };
}

function unpackIds(ids: PortableIds): SpanContext {
  return { ...ids, traceState: ids.traceState ? createTraceState(ids.traceState) : undefined };
}
