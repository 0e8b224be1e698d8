import { diagnose, toOtlpJson, type Span } from '@spanlab/doctor';
import { HttpError, json, type Call, type Reply, type Route } from '../http/route.js';
import type { TraceDetail, TraceSummary } from '../protocol.js';
import type { Entry } from '../store/entry.js';
import type { TraceWindow } from '../store/window.js';
import { count, readQuery } from './parameters.js';
import { find, search } from './search.js';

const listQuery = search.extend({ limit: count(50, 1000) });

/** As Jaeger reads ids: in either letter case, with or without leading zeros. */
function traceIdOf({ params: { id = '' } }: Call): string {
  if (!/^[\da-f]{1,32}$/i.test(id)) {
    throw new HttpError(400, `A trace id is up to 32 hexadecimal digits, and "${id}" is not.`);
  }
  return id.toLowerCase().padStart(32, '0');
}

export function otlpFile(spans: Span[], name: string): Reply {
  return json(toOtlpJson(spans), 200, { 'content-disposition': `attachment; filename="${name}.json"` });
}

export function traceRoutes(window: TraceWindow): Route[] {
  function entryOf(call: Call): Entry {
    const traceId = traceIdOf(call);
    const entry = window.get(traceId);
    if (entry?.chunks.length) return entry;
    throw new HttpError(404, `Trace ${traceId} has not arrived yet, was not sampled, or has been evicted.`);
  }

  function list({ query }: Call): TraceSummary[] {
    const { limit, ...wanted } = readQuery(listQuery, query);
    const traces: TraceSummary[] = [];
    for (const entry of find(window, wanted)) {
      if (entry.counts.spans > 0 && traces.push(entry.summary()) === limit) break;
    }
    return traces.sort((a, b) => b.startMs - a.startMs);
  }

  function detail(entry: Entry): TraceDetail {
    const spans = window.read('spans', [entry]).sort((a, b) => a.startMs - b.startMs);
    const logs = window.read('logs', [entry]).sort((a, b) => a.timeMs - b.timeMs);
    const errors = window.read('errors', [entry]);
    // The holes in a partial trace are the inspector's doing, not the app's.
    const findings = entry.partial ? [] : diagnose({ spans, logs, errors }, { nowMs: Date.now() });
    return { summary: entry.summary(), spans, logs, errors, findings };
  }

  function services(): { name: string; routes: string[] }[] {
    const routes = new Map<string, Set<string>>();
    for (const entry of window.newestFirst()) {
      for (const name of entry.services) {
        const known = routes.get(name) ?? new Set();
        for (const route of entry.routes) known.add(route);
        routes.set(name, known);
      }
    }
    return [...routes.keys()].sort().map((name) => ({ name, routes: [...(routes.get(name) ?? [])].sort() }));
  }

  return [
    { method: 'GET', path: '/api/traces', handle: (call) => json({ traces: list(call) }) },
    { method: 'GET', path: '/api/traces/:id', handle: (call) => json(detail(entryOf(call))) },
    {
      method: 'GET',
      path: '/api/traces/:id/download',
      handle(call) {
        const entry = entryOf(call);
        return otlpFile(window.read('spans', [entry]), `trace-${entry.traceId}`);
      },
    },
    { method: 'GET', path: '/api/services', handle: () => json({ services: services() }) },
    {
      method: 'GET',
      path: '/api/v3/traces/:id',
      handle(call) {
        const entry = window.get(traceIdOf(call));
        if (!entry?.counts.spans) throw new HttpError(404, 'No traces found');
        return json({ result: toOtlpJson(window.read('spans', [entry])) });
      },
      explain: ({ status, message }) => json({ error: { httpCode: status, message } }, status),
    },
  ];
}
