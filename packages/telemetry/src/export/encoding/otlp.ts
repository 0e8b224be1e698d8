import {
  JsonLogsSerializer,
  JsonMetricsSerializer,
  JsonTraceSerializer,
  ProtobufLogsSerializer,
  ProtobufMetricsSerializer,
  ProtobufTraceSerializer,
} from '@opentelemetry/otlp-transformer';
import type { ReadableLogRecord } from '@opentelemetry/sdk-logs';
import type { ResourceMetrics } from '@opentelemetry/sdk-metrics';
import type { ReadableSpan } from '@opentelemetry/sdk-trace';
import type { Signal } from '../../settings/destinations.js';
import type { Batch, Encoding } from '../batch.js';
import { ValidItems } from './valid-items.js';

const PROTOBUF = {
  traces: ProtobufTraceSerializer,
  metrics: ProtobufMetricsSerializer,
  logs: ProtobufLogsSerializer,
};
const JSON_TEXT = { traces: JsonTraceSerializer, metrics: JsonMetricsSerializer, logs: JsonLogsSerializer };

export function protobufEncoding(signal: Signal): Encoding {
  const valid = new ValidItems();
  return {
    contentType: 'application/x-protobuf',
    encode: (batch) => serialize(PROTOBUF, signal, valid, batch),
  };
}

/**
 * The SDK writes NaN as `null`, and 1e21 as an integer. So such a number goes through it as a marked string,
 * which no text of the app's can match, and is then put in the form that protobuf's JSON mapping gives it.
 */
export function jsonEncoding(signal: Signal): Encoding {
  const mark = crypto.randomUUID();
  const marked = new RegExp(`"stringValue":"${mark}([^"]+)"`, 'g');
  const valid = new ValidItems({ oddNumber: (value) => `${mark}${value}` });
  return {
    contentType: 'application/json',
    encode(batch) {
      const { buffer, byteOffset, byteLength } = serialize(JSON_TEXT, signal, valid, batch);
      const bytes = Buffer.from(buffer, byteOffset, byteLength);
      if (!bytes.includes(mark)) return bytes;
      return Buffer.from(bytes.toString().replace(marked, (_, number: string) => jsonField(Number(number))));
    },
  };
}

function jsonField(value: number): string {
  if (value >= -(2 ** 63) && value < 2 ** 63) return `"intValue":"${BigInt(value)}"`;
  return `"doubleValue":${Number.isFinite(value) ? value : `"${value}"`}`;
}

function serialize(
  serializers: typeof PROTOBUF,
  signal: Signal,
  valid: ValidItems,
  batch: Batch,
): Uint8Array {
  const { traces, logs, metrics } = serializers;
  const bytes = {
    traces: () => traces.serializeRequest((batch as ReadableSpan[]).map((span) => valid.span(span))),
    logs: () => logs.serializeRequest((batch as ReadableLogRecord[]).map((record) => valid.log(record))),
    metrics: () => metrics.serializeRequest(valid.metrics(batch as ResourceMetrics)),
  }[signal]();
  return bytes ?? new Uint8Array();
}
