import type { Server } from 'node:http';
import { alertRoutes } from './alerts/routes.js';
import { json } from './http/route.js';
import { createHttpServer } from './http/server.js';
import { otlpRoutes } from './ingest/otlp.js';
import { sentryRoute } from './ingest/sentry.js';
import { Uploads } from './ingest/uploads.js';
import { evidenceRoutes } from './queries/evidence.js';
import { recordRoutes } from './queries/records.js';
import { statsOf } from './queries/stats.js';
import { traceRoutes } from './queries/traces.js';
import type { Settings } from './settings.js';
import { createStore } from './store/store.js';

export function createInspector(settings: Settings): Server {
  const store = createStore(settings);
  const uploads = new Uploads(settings.maxUploadBytes);
  return createHttpServer([
    ...otlpRoutes(store, uploads),
    sentryRoute(store, uploads),
    ...alertRoutes(store.alerts, uploads),
    ...traceRoutes(store.window),
    ...evidenceRoutes(store),
    ...recordRoutes(store),
    { method: 'GET', path: '/api/stats', handle: () => json(statsOf(store, uploads, settings)) },
    { method: 'GET', path: '/health/live', handle: () => json({ status: 'ok' }) },
    { method: 'GET', path: '/health/ready', handle: () => json({ status: 'ok' }) },
  ]);
}
