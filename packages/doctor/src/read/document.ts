import { at, InputError } from '../input-error.js';
import { readOtlpLogs } from '../otlp/logs.js';
import { readOtlpMetrics } from '../otlp/metrics.js';
import { readOtlpSpans } from '../otlp/traces.js';
import { printable, quoted } from '../wording.js';
import { consoleReaderOf } from './console/spans.js';
import { type Fields, fields, isFields, text } from './fields.js';
import { readInspector } from './inspector.js';
import { readJaeger } from './jaeger.js';
import { ForeignInput } from './omissions.js';
import type { Reading } from './reading.js';
import { readZipkin } from './zipkin.js';

export const FORMATS =
  "The doctor reads OTLP (JSON, JSON Lines or protobuf), Jaeger JSON, Zipkin JSON, the console exporters of Node, Python and Go, and the collector's debug exporter with verbosity: detailed";

const OTLP_KEYS = ['resourceSpans', 'batches', 'resourceLogs', 'resourceMetrics'];

/** Tells the format of one JSON value by its keys, and reads it. */
export function readDocument(document: unknown, reading: Reading): void {
  if (!Array.isArray(document)) return readObject(document, reading);
  // Zipkin's search gives a list of traces. `jq --slurp` gives a list of anything.
  const items: unknown[] = document.flat();
  if (isZipkinSpan(items[0])) return readZipkin(items, reading.spans);

  items.forEach((item, index) => at(`[${index}]`, () => readObject(item, reading)));
}

/** Whether a value among other output is a record. A log line may have `spans`, `data` or `traceId` too. */
export function holdsTelemetry(value: unknown): boolean {
  if (Array.isArray(value)) return value.some(holdsTelemetry);
  if (!isFields(value)) return false;
  const otlp = otlpIn(value) ?? {};
  const lists = [value.spans, ...OTLP_KEYS.map((key) => otlp[key])];
  if (lists.some((list) => Array.isArray(list) && list.every(isFields)) || consoleReaderOf(value))
    return true;
  return (
    holdsTelemetry(value.data) || (isZipkinSpan(value) && 'timestamp' in value && 'localEndpoint' in value)
  );
}

/** Jaeger's API v3 and Tempo wrap their OTLP, and Java's logging exporter leaves out the request around it. */
function otlpIn(document: Fields): Fields | undefined {
  if ('scopeSpans' in document) return { resourceSpans: [document] };
  return [document, fields(document.result), fields(document.trace)].find((it) =>
    OTLP_KEYS.some((key) => key in it),
  );
}

function readObject(document: unknown, reading: Reading): void {
  if (!isFields(document)) throw new ForeignInput(`this JSON holds no traces. ${FORMATS}`);
  const otlp = otlpIn(document);
  const readPrinted = consoleReaderOf(document);
  if (otlp) {
    readOtlpSpans(otlp, reading.spans);
    readOtlpLogs(otlp, reading.logs);
    readOtlpMetrics(otlp, reading.metrics);
  } else if (readPrinted) reading.spans.push(readPrinted(document));
  else if ('spans' in document && 'logs' in document) readInspector(document, reading);
  else if (isJaeger(document)) readJaeger(document, reading.spans);
  else if (isJaeger(fields(document.data))) readJaeger(fields(document.data), reading.spans);
  else if (isZipkinSpan(document)) readZipkin([document], reading.spans);
  // An export request with nothing in it is `{}`.
  else if (Object.keys(document).length > 0) throw refusalOf(document);
}

function isJaeger(document: Fields): boolean {
  if ('spans' in document) return 'processes' in document || 'traceID' in document;
  return Array.isArray(document.data) || (document.data === null && 'errors' in document);
}

function isZipkinSpan(item: unknown): boolean {
  return isFields(item) && 'traceId' in item && 'id' in item && !('attributes' in item && 'status' in item);
}

function refusalOf(document: Fields): InputError {
  if ('resource_spans' in document) {
    return new InputError(
      'this is OTLP with snake_case keys. OTLP JSON has camelCase keys, such as resourceSpans',
    );
  }
  if (isGrafanaData(document)) {
    return new InputError(
      "this is a Grafana data frame, from the query inspector's JSON tab. Download the trace instead: Inspect, Data, Download traces",
    );
  }
  const message = text(fields(document.error).message);
  if (message) return new InputError(`this is a server's error message: ${printable(message)}`);
  const keys = Object.keys(document).slice(0, 4).map(quoted).join(', ');
  return new ForeignInput(`this JSON holds no traces: its keys are ${keys}. ${FORMATS}`);
}

/** One frame, a panel's data, or the answer to a query. */
function isGrafanaData({ schema, series, results }: Fields): boolean {
  const frames = [
    { schema },
    series,
    ...Object.values(fields(results)).map((result) => fields(result).frames),
  ];
  return frames.flat().some((frame) => 'fields' in fields(fields(frame).schema ?? frame));
}
