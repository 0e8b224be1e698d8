import { createRequire } from 'node:module';
import { gunzipSync } from 'node:zlib';
import { decodeMetrics, decodeTraces } from '@spanlab/doctor';
import { PEERS } from '../peers.js';

export interface Upload {
  path: string;
  gzipped: boolean;
  body: Buffer;
}

/** A span, whichever protocol carried it. */
export interface WireSpan {
  traceId: string;
  spanId: string;
  parentSpanId?: string;
  name: string;
  isRequest: boolean;
  /** The URL of a request, or the statement of a query. */
  detail: string;
}

export interface Arrived {
  spans: WireSpan[];
  /** The last value of each sum, added up over its attributes. */
  sums: Record<string, number>;
  /** Paths that carry no telemetry, such as that of a usage report. */
  otherPaths: string[];
}

export const DATADOG_PATH = '/v0.4/traces';

const DETAILS = ['db.query.text', 'db.statement', 'url.path', 'http.target', 'url.full', 'http.url'];

export function decode(uploads: Upload[]): Arrived {
  const batches: WireSpan[][] = [];
  const sums: Arrived['sums'] = {};
  const otherPaths = new Set<string>();
  for (const { path, gzipped, body: raw } of uploads) {
    const body = gzipped ? gunzipSync(raw) : raw;
    if (path === '/v1/traces') batches.push(readOtlp(body));
    else if (path === DATADOG_PATH) batches.push(readDatadog(body));
    else if (path.includes('/envelope/')) batches.push(readSentry(body));
    else if (path === '/v1/metrics') Object.assign(sums, addUp(body));
    else if (path !== '/v1/logs') otherPaths.add(path);
  }
  return { spans: batches.flat(), sums, otherPaths: [...otherPaths] };
}

function detailOf(attribute: (key: string) => unknown): string {
  return String(DETAILS.map(attribute).find(Boolean) ?? '');
}

function readOtlp(body: Buffer): WireSpan[] {
  return decodeTraces(body, 'protobuf').map(({ traceId, spanId, parentSpanId, name, kind, attributes }) => ({
    traceId,
    spanId,
    parentSpanId,
    name,
    isRequest: kind === 'server',
    detail: detailOf((key) => attributes[key]),
  }));
}

interface SentrySpan {
  trace_id: string;
  span_id: string;
  parent_span_id?: string;
  name: string;
  is_segment: boolean;
  attributes?: Record<string, { value: unknown }>;
}

/** An envelope is lines of JSON: its header, then a header and a payload for each item. */
function readSentry(body: Buffer): WireSpan[] {
  const lines = body.toString().split('\n');
  const spans: SentrySpan[] = [];
  for (let line = 1; line + 1 < lines.length; line += 2) {
    if (JSON.parse(lines[line] ?? '').type === 'span') spans.push(...JSON.parse(lines[line + 1] ?? '').items);
  }
  return spans.map((span) => ({
    traceId: span.trace_id,
    spanId: span.span_id,
    parentSpanId: span.parent_span_id,
    name: span.name,
    isRequest: span.is_segment,
    detail: detailOf((key) => span.attributes?.[key]?.value),
  }));
}

interface DatadogSpan {
  trace_id: bigint;
  span_id: bigint;
  parent_id: bigint;
  name: string;
  resource: string;
  type?: string;
  meta: Record<string, string>;
}

/** MessagePack: a list of traces, each a list of spans. `resource` holds the route or the statement. */
function readDatadog(body: Buffer): WireSpan[] {
  const msgpack = createRequire(PEERS)('@msgpack/msgpack') as {
    decode(body: Buffer, options: { useBigInt64: true }): DatadogSpan[][];
  };
  return msgpack
    .decode(body, { useBigInt64: true })
    .flat()
    .map((span) => ({
      traceId: String(span.trace_id),
      spanId: String(span.span_id),
      parentSpanId: span.parent_id ? String(span.parent_id) : undefined,
      name: datadogName(span),
      isRequest: span.meta['span.kind'] === 'server',
      detail: span.type === 'sql' ? span.resource : detailOf((key) => span.meta[key]),
    }));
}

function datadogName({ name, resource, type, meta }: DatadogSpan): string {
  if (meta['span.kind'] === 'server') return resource;
  return type === 'sql' || name === resource ? name : `${name} ${resource}`;
}

function addUp(body: Buffer): Record<string, number> {
  const sums: Record<string, number> = {};
  for (const { name, type, value } of decodeMetrics(body, 'protobuf')) {
    if (type === 'sum') sums[name] = (sums[name] ?? 0) + value;
  }
  return sums;
}
