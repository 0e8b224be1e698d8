import type { Attributes, Span, Telemetry } from '../model.js';
import { KINDS, STATUSES } from '../otlp/traces.js';
import { isFields, serviceOf } from '../read/fields.js';

type HrTime = [seconds: number, nanoseconds: number];
type Ids = { traceId: string; spanId: string; isRemote?: boolean };

/** What the doctor reads of the JavaScript SDK's `ReadableSpan`. SDK 1 has the fields marked as old. */
interface SdkSpan {
  name: string;
  kind: number;
  spanContext(): Ids;
  parentSpanContext?: Ids;
  /** Old. */
  parentSpanId?: string;
  startTime: HrTime;
  duration: HrTime;
  status: { code: number; message?: string };
  attributes: Attributes;
  events: { name: string; time: HrTime; attributes?: Attributes }[];
  links: { context: Ids; attributes?: Attributes }[];
  resource: { attributes: Attributes };
  instrumentationScope?: { name: string };
  /** Old. */
  instrumentationLibrary?: { name: string };
}

type Optional = 'service' | 'status' | 'scope' | 'resource';

/** The doctor's own span, or one that `captureTelemetry` of @spanlab/telemetry kept. */
type PlainSpan = Omit<Span, Optional> & Partial<Pick<Span, Optional>> & { failed?: boolean };

/** Throws where there is nothing to judge, so that neither a matcher nor its negation passes by accident. */
export function telemetryOf(received: unknown): Telemetry {
  const spans = isFields(received) ? received.spans : received;
  if (
    !Array.isArray(spans) ||
    !spans.every((span) => isFields(span) && ('spanContext' in span || 'startMs' in span))
  ) {
    throw new TypeError(
      "Expected spans: a list from the SDK's InMemorySpanExporter, or the result of captureTelemetry or readTelemetry.",
    );
  }
  if (spans.length === 0)
    throw new Error('There are no spans. Start the SDK before the code runs, and flush it after.');
  const all = (spans as (PlainSpan | SdkSpan)[]).map((span) =>
    'spanContext' in span ? fromSdk(span) : fromPlain(span),
  );
  // Only readTelemetry's result has `errors`. The logs of a capture are of another shape.
  return { ...(isFields(received) && 'errors' in received && received), spans: all };
}

function fromPlain({ failed, ...span }: PlainSpan): Span {
  return { service: 'test', status: failed ? 'error' : 'unset', scope: '', resource: {}, ...span };
}

function fromSdk(span: SdkSpan): Span {
  const { traceId, spanId } = span.spanContext();
  const parent = span.parentSpanContext;
  return {
    traceId,
    spanId,
    parentSpanId: parent?.spanId ?? span.parentSpanId,
    parentIsRemote: parent && parent.isRemote === true,
    name: span.name,
    // The API's numbers are one below OTLP's.
    kind: KINDS[span.kind + 1] ?? 'internal',
    service: serviceOf(span.resource.attributes),
    startMs: millis(span.startTime),
    durationMs: millis(span.duration),
    status: STATUSES[span.status.code] ?? 'unset',
    statusMessage: span.status.message,
    attributes: span.attributes,
    events: span.events.map(({ name, time, attributes = {} }) => ({
      name,
      timeMs: millis(time),
      attributes,
    })),
    links: span.links.map(({ context, attributes = {} }) => ({
      traceId: context.traceId,
      spanId: context.spanId,
      attributes,
    })),
    scope: (span.instrumentationScope ?? span.instrumentationLibrary)?.name ?? '',
    resource: span.resource.attributes,
  };
}

function millis([seconds, nanoseconds]: HrTime): number {
  return seconds * 1000 + nanoseconds / 1e6;
}
