import { ProtobufTraceSerializer } from '@opentelemetry/otlp-transformer';
import type { Span } from '../src/index.js';

const micros = (ms: number) => Math.round(ms * 1000);
const tags = (attributes: object) =>
  Object.entries(attributes).map(([key, value]) => ({ key, type: typeof value, value }));

/** As Jaeger's UI downloads it. */
export function asJaeger(spans: Span[]) {
  const data = [...Map.groupBy(spans, (span) => span.traceId)].map(([traceID, members]) => ({
    traceID,
    spans: members.map((span) => ({
      traceID,
      spanID: span.spanId,
      operationName: span.name,
      references: span.parentSpanId ? [{ refType: 'CHILD_OF', traceID, spanID: span.parentSpanId }] : [],
      startTime: micros(span.startMs),
      duration: micros(span.durationMs),
      tags: tags({
        ...span.attributes,
        'span.kind': span.kind,
        'otel.scope.name': span.scope,
        ...(span.status === 'error' && { error: true }),
      }),
      logs: span.events.map((event) => ({
        timestamp: micros(event.timeMs),
        fields: tags({ event: event.name, ...event.attributes }),
      })),
      processID: span.service,
      warnings: null,
    })),
    processes: Object.fromEntries(
      members.map(({ service }) => [service, { serviceName: service, tags: [] }]),
    ),
    warnings: null,
  }));
  return { data, total: 0, limit: 0, offset: 0, errors: null };
}

export function asZipkin(spans: Span[]) {
  return spans.map((span) => ({
    traceId: span.traceId,
    id: span.spanId,
    parentId: span.parentSpanId,
    name: span.name,
    kind: span.kind === 'internal' ? undefined : span.kind.toUpperCase(),
    timestamp: micros(span.startMs),
    duration: micros(span.durationMs),
    localEndpoint: { serviceName: span.service },
    annotations: span.events.map((event) => ({
      timestamp: micros(event.timeMs),
      value: `${event.name}|${JSON.stringify(event.attributes)}|0`,
    })),
    tags: {
      ...Object.fromEntries(Object.entries(span.attributes).map(([key, value]) => [key, String(value)])),
      ...(span.status === 'error' && { error: '' }),
    },
  }));
}

/** The same protobuf as an SDK sends, by the SDK's own serializer. */
export function asProtobuf(spans: Span[]): Buffer {
  const time = (ms: number) => [Math.floor(ms / 1000), Math.round((ms % 1000) * 1e6)];
  const readable = spans.map((span) => ({
    ...span,
    spanContext: () => span,
    parentSpanContext: span.parentSpanId && { spanId: span.parentSpanId },
    kind: ['internal', 'server', 'client', 'producer', 'consumer'].indexOf(span.kind),
    startTime: time(span.startMs),
    endTime: time(span.startMs + span.durationMs),
    status: { code: ['unset', 'ok', 'error'].indexOf(span.status) },
    events: span.events.map((event) => ({ ...event, time: time(event.timeMs) })),
    resource: { attributes: span.resource },
    instrumentationScope: { name: span.scope },
  }));
  return Buffer.from(ProtobufTraceSerializer.serializeRequest(readable as any)!);
}

/** As the collector's file exporter writes a record of protobuf, or a compressed one. */
export function framed(record: Buffer) {
  const length = Buffer.alloc(4);
  length.writeUInt32BE(record.length);
  return Buffer.concat([length, record]);
}
