import {
  isValidSpanId,
  isValidTraceId,
  SpanKind,
  SpanStatusCode,
  TraceFlags,
  type Attributes,
  type AttributeValue,
  type HrTime,
} from '@opentelemetry/api';
import { hrTimeDuration, millisToHrTime } from '@opentelemetry/core';
import type { ReadableSpan } from '@opentelemetry/sdk-trace';
import { SCOPE } from '../../scope.js';
import { LIMITS } from '../browser/limits.js';

/** A span without its resource, which is the server's to say. */
export type BrowserSpan = Omit<ReadableSpan, 'resource'>;

export class InvalidSpans extends Error {}

const OTLP_CLIENT = 3;
const OTLP_ERROR = 2;
const DAY_MS = 86_400_000;

/** Reads OTLP JSON from a stranger. Only the fields named here survive, moved by `skewMs` onto our clock. */
export function readSpans(body: unknown, skewMs: number): BrowserSpan[] {
  const { resourceSpans } = fields(body, 'The body');
  if (resourceSpans === undefined) throw new InvalidSpans('The body must be OTLP JSON, with resourceSpans.');
  const spans = list(resourceSpans, 'resourceSpans', LIMITS.spansPerPost)
    .flatMap((resource) => list(resource.scopeSpans, 'scopeSpans', LIMITS.spansPerPost))
    .flatMap((scope) => list(scope.spans, 'spans', LIMITS.spansPerPost));
  return list(spans, 'spans', LIMITS.spansPerPost).map((span) => readSpan(span, skewMs));
}

function readSpan(span: Record<string, unknown>, skewMs: number): BrowserSpan {
  const traceId = id(span.traceId, 'traceId', isValidTraceId);
  const ids = { traceId, spanId: id(span.spanId, 'spanId', isValidSpanId), traceFlags: TraceFlags.SAMPLED };
  const startTime = time(span.startTimeUnixNano, skewMs);
  const endTime = time(span.endTimeUnixNano, skewMs);
  const duration = hrTimeDuration(startTime, endTime);
  if (duration[0] < 0) throw new InvalidSpans('A span must not end before it starts.');
  const status = fields(span.status ?? {}, 'status');
  return {
    name: text(span.name, 'name', LIMITS.nameLength),
    // A browser serves nothing, and a server span would count as a request in span metrics.
    kind: span.kind === OTLP_CLIENT ? SpanKind.CLIENT : SpanKind.INTERNAL,
    spanContext: () => ids,
    parentSpanContext: span.parentSpanId
      ? { ...ids, spanId: id(span.parentSpanId, 'parentSpanId', isValidSpanId) }
      : undefined,
    startTime,
    endTime,
    duration,
    status:
      status.code === OTLP_ERROR
        ? { code: SpanStatusCode.ERROR, message: text(status.message ?? '', 'message', LIMITS.valueLength) }
        : { code: SpanStatusCode.UNSET },
    attributes: attributes(span.attributes),
    events: list(span.events, 'events', LIMITS.events).map((event) => ({
      name: text(event.name, 'name', LIMITS.nameLength),
      time: time(event.timeUnixNano, skewMs),
      attributes: attributes(event.attributes),
    })),
    links: [],
    ended: true,
    instrumentationScope: INSTRUMENTATION_SCOPE,
    droppedAttributesCount: 0,
    droppedEventsCount: 0,
    droppedLinksCount: Array.isArray(span.links) ? span.links.length : 0,
  };
}

const INSTRUMENTATION_SCOPE = { name: SCOPE };

function attributes(pairs: unknown): Attributes {
  return Object.fromEntries(
    list(pairs, 'attributes', LIMITS.attributes).map(({ key, value }) => [
      text(key, 'key', LIMITS.nameLength),
      attributeValue(fields(value, 'value')),
    ]),
  );
}

function attributeValue(value: Record<string, unknown>): AttributeValue {
  if (value.arrayValue === undefined) return scalar(value);
  const items = list(fields(value.arrayValue, 'arrayValue').values, 'values', LIMITS.attributes);
  return items.map(scalar) as AttributeValue;
}

function scalar({ stringValue, boolValue, intValue, doubleValue }: Record<string, unknown>): AttributeValue {
  if (stringValue !== undefined) return text(stringValue, 'stringValue', LIMITS.valueLength);
  if (typeof boolValue === 'boolean') return boolValue;
  const number = numeric(intValue ?? doubleValue);
  if (Number.isFinite(number)) return number;
  throw new InvalidSpans('An attribute must be a string, a number, a boolean or a list of those.');
}

function time(nanoseconds: unknown, skewMs: number): HrTime {
  const milliseconds = numeric(nanoseconds) / 1e6 + skewMs;
  if (Math.abs(milliseconds - Date.now()) <= 7 * DAY_MS) return millisToHrTime(milliseconds);
  throw new InvalidSpans('A time must be in nanoseconds since 1970, and within a week of now.');
}

function numeric(value: unknown): number {
  return typeof value === 'string' || typeof value === 'number' ? Number(value) : NaN;
}

function id(value: unknown, name: string, isValid: (id: string) => boolean): string {
  if (typeof value === 'string' && isValid(value)) return value.toLowerCase();
  throw new InvalidSpans(`${name} must be a W3C id in hex.`);
}

/** Long text is cut, not refused: the browser's SDK has no limit on a name or a status message. */
function text(value: unknown, name: string, longest: number): string {
  if (typeof value === 'string') return value.slice(0, longest).toWellFormed();
  throw new InvalidSpans(`${name} must be a string.`);
}

function list(value: unknown = [], name: string, most: number): Record<string, unknown>[] {
  if (Array.isArray(value) && value.length <= most)
    return value.map((item) => fields(item, `Each of ${name}`));
  throw new InvalidSpans(`${name} must be a list of at most ${most}.`);
}

function fields(value: unknown, name: string): Record<string, unknown> {
  if (typeof value === 'object' && value !== null && !Array.isArray(value))
    return value as Record<string, unknown>;
  throw new InvalidSpans(`${name} must be an object.`);
}
