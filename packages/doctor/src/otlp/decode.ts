import { InputError } from '../input-error.js';
import type { LogRecord, MetricSeries, Span } from '../model.js';
import { type Fields, isFields } from '../read/fields.js';
import { parseJson } from '../read/json.js';
import { readOtlpLogs } from './logs.js';
import { type Accumulation, readOtlpMetrics } from './metrics.js';
import { decodeProtobuf, type Signal } from './schema.js';
import { readOtlpSpans } from './traces.js';

export type OtlpEncoding = 'protobuf' | 'json';

/** Decodes the uncompressed body of `POST /v1/traces`. Throws InputError. */
export function decodeTraces(body: Uint8Array, encoding: OtlpEncoding): Span[] {
  return readOtlpSpans(decodeRequest('Traces', body, encoding));
}

/** Decodes the uncompressed body of `POST /v1/logs`. Throws InputError. */
export function decodeLogs(body: Uint8Array, encoding: OtlpEncoding): LogRecord[] {
  return readOtlpLogs(decodeRequest('Logs', body, encoding));
}

/** Decodes the uncompressed body of `POST /v1/metrics`, one entry a data point. Throws InputError. */
export function decodeMetrics(body: Uint8Array, encoding: OtlpEncoding): MetricSeries[] {
  return readOtlpMetrics(decodeRequest('Metrics', body, encoding));
}

/** The same, with how each point was accumulated, at the same index. */
export function decodeMetricPoints(
  body: Uint8Array,
  encoding: OtlpEncoding,
): { points: MetricSeries[]; accumulations: Accumulation[] } {
  const accumulations: Accumulation[] = [];
  return {
    points: readOtlpMetrics(decodeRequest('Metrics', body, encoding), [], accumulations),
    accumulations,
  };
}

function decodeRequest(signal: Signal, body: Uint8Array, encoding: OtlpEncoding): Fields {
  if (encoding === 'protobuf') return decodeProtobuf(signal, body);
  const request = parseJson(new TextDecoder().decode(body));
  if (!isFields(request)) throw new InputError(`an OTLP export request should be a JSON object`);
  return request;
}
