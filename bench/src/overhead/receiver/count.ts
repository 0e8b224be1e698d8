import { gunzipSync } from 'node:zlib';
import { decodeMetrics, decodeTraces } from '@spanlab/doctor';
import { ROUTES, type RouteId } from '../app/protocol.js';

export interface Upload {
  path: string;
  gzipped: boolean;
  body: Buffer;
}

export interface RouteCount {
  /** Request spans that are named for the route's template, and the route's inner spans. */
  spans: number;
  /** How many spans the commonest trace of this route has, whatever made them. */
  spansPerTrace: number;
}

export interface Counts {
  routes: Record<RouteId, RouteCount>;
  /** The last value of each sum, added up over its attributes. */
  sums: Record<string, number>;
}

interface NamedSpan {
  traceId: string;
  name: string;
  isRequest: boolean;
}

export function count(uploads: Upload[]): Counts {
  const ids = Object.keys(ROUTES) as RouteId[];
  const arrived = new Map<RouteId, number>();
  const traces = new Map<string, { size: number; route?: RouteId }>();
  const sums: Record<string, number> = {};

  for (const upload of uploads) {
    const body = upload.gzipped ? gunzipSync(upload.body) : upload.body;
    if (upload.path === '/v1/metrics') Object.assign(sums, addUp(body));
    for (const { traceId, name, isRequest } of readSpans(upload.path, body)) {
      const trace = traces.get(traceId) ?? { size: 0 };
      traces.set(traceId, trace);
      trace.size += 1;
      const route = ids.find((id) => name === (isRequest ? `GET ${ROUTES[id].template}` : ROUTES[id].span));
      if (!route) continue;
      trace.route = route;
      arrived.set(route, (arrived.get(route) ?? 0) + 1);
    }
  }

  const routes = ids.map((id) => {
    const sizes = [...traces.values()].filter(({ route }) => route === id).map(({ size }) => size);
    return [id, { spans: arrived.get(id) ?? 0, spansPerTrace: commonest(sizes) }];
  });
  return { routes: Object.fromEntries(routes), sums };
}

function readSpans(path: string, body: Buffer): NamedSpan[] {
  if (path.includes('/envelope/')) return readSentrySpans(body);
  if (path !== '/v1/traces') return [];
  return decodeTraces(body, 'protobuf').map(({ traceId, name, kind }) => ({
    traceId,
    name,
    isRequest: kind === 'server',
  }));
}

/** An envelope is lines of JSON: its header, then a header and a payload for each item. */
function readSentrySpans(body: Buffer): NamedSpan[] {
  const lines = body.toString().split('\n');
  const spans: NamedSpan[] = [];
  for (let line = 1; line + 1 < lines.length; line += 2) {
    if (JSON.parse(lines[line] ?? '').type !== 'span') continue;
    for (const item of JSON.parse(lines[line + 1] ?? '').items) {
      spans.push({ traceId: item.trace_id, name: item.name, isRequest: item.is_segment });
    }
  }
  return spans;
}

function addUp(body: Buffer): Record<string, number> {
  const sums: Record<string, number> = {};
  for (const { name, type, value } of decodeMetrics(body, 'protobuf')) {
    if (type === 'sum') sums[name] = (sums[name] ?? 0) + value;
  }
  return sums;
}

function commonest(values: number[]): number {
  const groups = [...Map.groupBy(values, (value) => value).values()];
  return groups.toSorted((a, b) => b.length - a.length)[0]?.[0] ?? 0;
}
