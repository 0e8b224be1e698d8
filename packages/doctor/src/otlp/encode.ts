import { groupBy } from '../group-by.js';
import type { Attributes, AttributeValue, Span } from '../model.js';
import { IS_REMOTE, KINDS, KNOWS_IF_REMOTE, STATUSES } from './traces.js';

/** Spans as an OTLP JSON export request, with hex ids, ready for `JSON.stringify`. */
export function toOtlpJson(spans: readonly Span[]): { resourceSpans: object[] } {
  const keys = new Map<Attributes, string>();
  const byResource = groupBy(spans, ({ service, resource }) => {
    if (!keys.has(resource)) keys.set(resource, JSON.stringify(resource));
    return `${keys.get(resource)}${service}`;
  });
  return {
    resourceSpans: [...byResource.values()].map((group) => ({
      resource: { attributes: pairs({ ...group[0]?.resource, 'service.name': group[0]?.service ?? '' }) },
      scopeSpans: [...groupBy(group, (span) => span.scope)].map(([name, scoped]) => ({
        scope: { name },
        spans: scoped.map(encodeSpan),
      })),
    })),
  };
}

function encodeSpan(span: Span): object {
  const start = nanos(span.startMs);
  return {
    traceId: span.traceId,
    spanId: span.spanId,
    parentSpanId: span.parentSpanId,
    flags:
      span.parentIsRemote === undefined ? undefined : KNOWS_IF_REMOTE | (span.parentIsRemote ? IS_REMOTE : 0),
    name: span.name,
    kind: KINDS.lastIndexOf(span.kind),
    startTimeUnixNano: String(start),
    endTimeUnixNano: String(start + nanos(span.durationMs)),
    attributes: pairs(span.attributes),
    events: span.events.map(({ name, timeMs, attributes }) => ({
      timeUnixNano: String(nanos(timeMs)),
      name,
      attributes: pairs(attributes),
    })),
    links: span.links.map((link) => ({ ...link, attributes: pairs(link.attributes) })),
    status: { code: STATUSES.indexOf(span.status), message: span.statusMessage },
  };
}

function nanos(ms: number): bigint {
  return BigInt(Math.round(ms * 1000)) * 1000n;
}

function pairs(attributes: Attributes): object[] {
  return Object.entries(attributes).map(([key, value]) => ({ key, value: encodeValue(value) }));
}

function encodeValue(value: AttributeValue): object {
  if (value === null) return {};
  if (typeof value === 'string') return { stringValue: value };
  if (typeof value === 'boolean') return { boolValue: value };
  if (typeof value === 'number') {
    return Number.isSafeInteger(value) ? { intValue: String(value) } : { doubleValue: value };
  }
  if (Array.isArray(value)) return { arrayValue: { values: value.map(encodeValue) } };
  return { kvlistValue: { values: pairs(value) } };
}
