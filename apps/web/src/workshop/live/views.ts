export const MAX_SEARCH_LENGTH = 256;

/** What the live pages may ask of the inspector: the route, the parameters that are passed on, and any limit. */
export const VIEWS = {
  traces: {
    path: '/api/traces',
    fields: ['text', 'service', 'minDurationMs', 'error', 'route', 'fromMs', 'toMs'],
    limit: 50,
  },
  services: { path: '/api/services', fields: [] },
  alerts: { path: '/api/alerts', fields: [] },
  logs: { path: '/api/logs', fields: ['text', 'service', 'level', 'traceId'], limit: 200 },
  errors: { path: '/api/error-groups', fields: ['text', 'service'] },
  requests: { path: '/api/requests', fields: ['minutes', 'service', 'name'] },
  'metric-names': { path: '/api/metrics/names', fields: ['minutes', 'service'] },
  metric: { path: '/api/metrics/history', fields: ['minutes', 'service', 'name'] },
  map: { path: '/api/map', fields: ['minutes'] },
} as const;

export type View = keyof typeof VIEWS;

/** An empty value means no filter. */
export function queryOf(search: Record<string, string | number | undefined>): string {
  const given = Object.entries(search).flatMap(([name, value]) => (value ? [[name, String(value)]] : []));
  return new URLSearchParams(given).toString();
}

export function linkTo(path: string, search: Parameters<typeof queryOf>[0]): string {
  const query = queryOf(search);
  return query ? `${path}?${query}` : path;
}
