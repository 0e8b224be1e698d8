import { at, InputError } from '../input-error.js';
import { readOtlpLogs } from '../otlp/logs.js';
import { readOtlpMetrics } from '../otlp/metrics.js';
import { readOtlpSpans } from '../otlp/traces.js';
import { printable, quoted } from '../wording.js';
import { type Fields, fields, isFields, text } from './fields.js';
import { readInspector } from './inspector.js';
import { readJaeger } from './jaeger.js';
import type { Reading } from './reading.js';
import { readZipkin } from './zipkin.js';

export const FORMATS = 'The doctor reads OTLP (JSON, JSON Lines or protobuf), Jaeger JSON and Zipkin JSON';

const OTLP_KEYS = ['resourceSpans', 'batches', 'resourceLogs', 'resourceMetrics'];

/** Tells the format of one JSON value by its keys, and reads it. */
export function readDocument(document: unknown, reading: Reading): void {
  if (!Array.isArray(document)) return readObject(document, reading);
  // Zipkin's search gives a list of traces. `jq --slurp` gives a list of anything.
  const items: unknown[] = document.flat();
  if (isZipkinSpan(items[0])) return readZipkin(items, reading.spans);
  items.forEach((item, index) => at(`[${index}]`, () => readObject(item, reading)));
}

function readObject(document: unknown, reading: Reading): void {
  if (!isFields(document)) throw new InputError(`this JSON holds no traces. ${FORMATS}`);
  // Jaeger's API v3 and Tempo wrap their OTLP.
  const otlp = [document, fields(document.result), fields(document.trace)].find((it) =>
    OTLP_KEYS.some((key) => key in it),
  );
  if (otlp) {
    readOtlpSpans(otlp, reading.spans);
    readOtlpLogs(otlp, reading.logs);
    readOtlpMetrics(otlp, reading.metrics);
  } else if ('spans' in document && 'logs' in document) readInspector(document, reading);
  else if (isJaeger(document)) readJaeger(document, reading.spans);
  else if (isJaeger(fields(document.data))) readJaeger(fields(document.data), reading.spans);
  else if (isZipkinSpan(document)) readZipkin([document], reading.spans);
  // An export request with nothing in it is `{}`.
  else if (Object.keys(document).length > 0) throw new InputError(whyForeign(document));
}

function isJaeger(document: Fields): boolean {
  if ('spans' in document) return 'processes' in document || 'traceID' in document;
  return Array.isArray(document.data) || (document.data === null && 'errors' in document);
}

function isZipkinSpan(item: unknown): boolean {
  return isFields(item) && 'traceId' in item && 'id' in item;
}

function whyForeign(document: Fields): string {
  if ('resource_spans' in document) {
    return 'this is OTLP with snake_case keys. OTLP JSON has camelCase keys, such as resourceSpans';
  }
  if ('SpanContext' in document || 'trace_id' in fields(document.context)) {
    return `this is the output of a console exporter, which differs in each language. ${FORMATS}`;
  }
  const message = text(fields(document.error).message);
  if (message) return `this is a server's error message: ${printable(message)}`;
  return `this JSON holds no traces: its keys are ${Object.keys(document).slice(0, 4).map(quoted).join(', ')}. ${FORMATS}`;
}
