import { Hono } from 'hono';
import { z } from 'zod';
import type { Period, ServiceMap } from '../protocol.js';
import type { Store } from '../store/store.js';
import { lastMinutes, MOST_MINUTES } from '../trends/steps.js';
import { count, readQuery, words } from './search.js';

const query = z.object({ minutes: count(5, MOST_MINUTES), service: words, name: words });
const historyQuery = query.extend({ name: words.unwrap() });

/** Routes for the last minutes: requests, metrics and the calls between services. */
export function trendRoutes({ operations, history, calls }: Store): Hono {
  function map(period: Period): ServiceMap {
    const edges = calls.edges(period);
    const nodes = new Map<string, ServiceMap['nodes'][number]>();
    for (const { to, kind } of edges) nodes.set(to, { name: to, kind });
    for (const { from } of edges) nodes.set(from, { name: from, kind: 'service' });
    for (const { service, ...totals } of operations.services(period))
      nodes.set(service, { name: service, kind: 'service', totals });
    return {
      period,
      nodes: [...nodes.values()].sort((a, b) => a.name.localeCompare(b.name)),
      edges: edges
        .map(({ kind: _kind, ...edge }) => edge)
        .sort((a, b) => a.from.localeCompare(b.from) || a.to.localeCompare(b.to)),
    };
  }

  return new Hono()
    .get('/api/requests', (c) => {
      const { minutes, ...wanted } = readQuery(query, c);
      return c.json(operations.trends(lastMinutes(minutes), wanted));
    })
    .get('/api/metrics/names', (c) => {
      const { minutes, service } = readQuery(query, c);
      return c.json(history.names(lastMinutes(minutes), service));
    })
    .get('/api/metrics/history', (c) => {
      const { minutes, name, service } = readQuery(historyQuery, c);
      return c.json(history.trend(lastMinutes(minutes), name, service));
    })
    .get('/api/map', (c) => c.json(map(lastMinutes(readQuery(query, c).minutes))));
}
