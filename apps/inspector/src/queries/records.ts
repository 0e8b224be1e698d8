import { z } from 'zod';
import { json, type Route } from '../http/route.js';
import type { Store } from '../store/store.js';
import type { TraceWindow } from '../store/window.js';
import { count, readQuery, words } from './parameters.js';
import { find, recordHas } from './search.js';

const recordQuery = z.object({
  service: words,
  text: words,
  limit: count(100, 20_000),
  offset: z.coerce.number().int().min(0).default(0),
});

const metricQuery = z.object({ service: words, name: words });

function listRecords(window: TraceWindow, kind: 'logs' | 'errors', query: URLSearchParams): object[] {
  const { service, text, limit, offset } = readQuery(recordQuery, query);
  const needle = text?.trim().toLowerCase();
  const page: object[] = [];
  let skipped = 0;
  for (const entry of find(window, { service, text })) {
    if (entry.counts[kind] === 0) continue;
    for (const record of window.read(kind, [entry]).toReversed()) {
      if (service !== undefined && record.service !== service) continue;
      if (needle && record.traceId !== needle && !recordHas(record, needle)) continue;
      if (skipped++ >= offset && page.push(record) === limit) return page;
    }
  }
  return page;
}

/** Routes for what may have no trace: log lines, error reports and metrics. */
export function recordRoutes({ window, series }: Store): Route[] {
  return [
    {
      method: 'GET',
      path: '/api/logs',
      handle: ({ query }) => json({ logs: listRecords(window, 'logs', query) }),
    },
    {
      method: 'GET',
      path: '/api/errors',
      handle: ({ query }) => json({ errors: listRecords(window, 'errors', query) }),
    },
    {
      method: 'GET',
      path: '/api/metrics',
      handle({ query }) {
        const { service, name } = readQuery(metricQuery, query);
        const metrics = series
          .list()
          .filter((one) => (!service || one.service === service) && (!name || one.name === name));
        return json({ metrics });
      },
    },
  ];
}
