import { diagnose, toOtlpJson, type Span } from '@spanlab/doctor';
import { Hono, type Context } from 'hono';
import { asHttpError, HttpError } from '../http/errors.js';
import type { ServiceList, TraceDetail, TraceList, TraceSummary } from '../protocol.js';
import type { Entry } from '../store/entry.js';
import type { TraceWindow } from '../store/window.js';
import { count, find, readQuery, search } from './search.js';

const listQuery = search.extend({ limit: count(50, 1000) });

/** As Jaeger reads ids: in either letter case, with or without leading zeros. */
function traceIdOf(c: Context): string {
  const id = c.req.param('id') ?? '';
  if (!/^[\da-f]{1,32}$/i.test(id)) {
    throw new HttpError(400, `A trace id is up to 32 hexadecimal digits, and "${id}" is not.`);
  }
  return id.toLowerCase().padStart(32, '0');
}

export function otlpFile(c: Context, spans: Span[], name: string): Response {
  return c.json(toOtlpJson(spans), 200, { 'content-disposition': `attachment; filename="${name}.json"` });
}

export function traceRoutes(window: TraceWindow): Hono {
  function entryOf(c: Context): Entry {
    const traceId = traceIdOf(c);
    const entry = window.get(traceId);
    if (entry?.chunks.length) return entry;
    throw new HttpError(404, `Trace ${traceId} has not arrived yet, was not sampled, or has been evicted.`);
  }

  function list(c: Context): TraceSummary[] {
    const { limit, ...wanted } = readQuery(listQuery, c);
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

  function services(): ServiceList['services'] {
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

  return new Hono()
    .get('/api/traces', (c) => c.json({ traces: list(c) } satisfies TraceList))
    .get('/api/traces/:id', (c) => c.json(detail(entryOf(c))))
    .get('/api/traces/:id/download', (c) => {
      const entry = entryOf(c);
      return otlpFile(c, window.read('spans', [entry]), `trace-${entry.traceId}`);
    })
    .get('/api/services', (c) => c.json({ services: services() } satisfies ServiceList));
}

/** Jaeger's route for one trace, with errors in Jaeger's format. */
export function jaegerRoutes(window: TraceWindow): Hono {
  return new Hono()
    .get('/api/v3/traces/:id', (c) => {
      const entry = window.get(traceIdOf(c));
      if (!entry?.counts.spans) throw new HttpError(404, 'No traces found');
      return c.json({ result: toOtlpJson(window.read('spans', [entry])) });
    })
    .onError((error, c) => {
      const { status, message } = asHttpError(error);
      return c.json({ error: { httpCode: status, message } }, status);
    });
}
