import { Hono, type Context } from 'hono';
import { z } from 'zod';
import type { Store } from '../store/store.js';
import type { TraceWindow } from '../store/window.js';
import { count, find, readQuery, recordHas, words } from './search.js';

/** Where each level begins on OpenTelemetry's scale. */
export const SEVERITY = { trace: 1, debug: 5, info: 9, warn: 13, error: 17, fatal: 21 };

const recordQuery = z.object({
  level: z.enum(Object.keys(SEVERITY) as (keyof typeof SEVERITY)[]).optional(),
  traceId: words,
  service: words,
  text: words,
  limit: count(100, 20_000),
  offset: z.coerce.number().int().min(0).default(0),
});

const metricQuery = z.object({ service: words, name: words });

function listRecords(window: TraceWindow, kind: 'logs' | 'errors', c: Context): object[] {
  const { service, text, level, traceId, limit, offset } = readQuery(recordQuery, c);
  const least = level && kind === 'logs' ? SEVERITY[level] : 0;
  const idStart = traceId?.trim().toLowerCase() ?? '';
  const needle = text?.trim().toLowerCase();
  const page: object[] = [];
  let skipped = 0;
  for (const entry of find(window, { service, text })) {
    if (entry.counts[kind] === 0 || entry.highestSeverity < least || !entry.traceId.startsWith(idStart))
      continue;
    for (const record of window.read(kind, [entry]).toReversed()) {
      if (service !== undefined && record.service !== service) continue;
      if ('severityNumber' in record && record.severityNumber < least) continue;
      if (needle && record.traceId !== needle && !recordHas(record, needle)) continue;
      if (skipped++ >= offset && page.push(record) === limit) return page;
    }
  }
  return page;
}

/** Routes for what may have no trace: log lines, error reports and metrics. */
export function recordRoutes({ window, series }: Store): Hono {
  return new Hono()
    .get('/api/logs', (c) => c.json({ logs: listRecords(window, 'logs', c) }))
    .get('/api/errors', (c) => c.json({ errors: listRecords(window, 'errors', c) }))
    .get('/api/metrics', (c) => {
      const { service, name } = readQuery(metricQuery, c);
      const metrics = series
        .list()
        .filter((one) => (!service || one.service === service) && (!name || one.name === name));
      return c.json({ metrics });
    });
}
