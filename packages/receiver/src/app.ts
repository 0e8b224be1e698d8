import { PROBLEM_JSON, problemBody } from '@spanlab/problem';
import { Hono, type Context } from 'hono';
import { methodNotAllowed } from 'hono/method-not-allowed';
import { alertRoutes } from './alerts/routes.js';
import { asHttpError, HttpError } from './http/errors.js';
import { commonHeaders, type Env } from './http/middleware.js';
import { otlpRoutes } from './ingest/otlp.js';
import { sentryRoutes } from './ingest/sentry.js';
import { Uploads } from './ingest/uploads.js';
import { errorGroupRoutes } from './queries/error-groups.js';
import { evidenceRoutes } from './queries/evidence.js';
import { recordRoutes } from './queries/records.js';
import { statsOf } from './queries/stats.js';
import { jaegerRoutes, traceRoutes } from './queries/traces.js';
import { trendRoutes } from './queries/trends.js';
import type { Settings } from './settings.js';
import { createStore } from './store/store.js';

const MAX_SEGMENT_LENGTH = 1024;

export function createApp(settings: Settings): Hono<Env> {
  const store = createStore(settings);
  const uploads = new Uploads(settings.maxUploadBytes);
  const app = new Hono<Env>({ strict: false });
  return app
    .onError((error, c) => problem(c, asHttpError(error)))
    .notFound(nothingServed)
    .use(commonHeaders)
    .use(async (c, next) => (isReadable(sentPath(c)) ? next() : nothingServed(c)))
    .use(methodNotAllowed({ app, onMethodNotAllowed: wrongMethod }))
    .route('/', otlpRoutes(store, uploads))
    .route('/', sentryRoutes(store, uploads))
    .route('/', alertRoutes(store.alerts, uploads))
    .route('/', traceRoutes(store.window))
    .route('/', jaegerRoutes(store.window))
    .route('/', evidenceRoutes(store))
    .route('/', recordRoutes(store))
    .route('/', errorGroupRoutes(store.window))
    .route('/', trendRoutes(store))
    .get('/api/stats', (c) => c.json(statsOf(store, uploads, settings)))
    .on('GET', ['/health/live', '/health/ready'], (c) => c.json({ status: 'ok' }));
}

function problem(c: Context<Env>, { status, message, fields }: HttpError): Response {
  const body = problemBody({ status, detail: message, traceId: c.get('traceId'), errors: fields });
  return c.body(JSON.stringify(body), status, { 'content-type': PROBLEM_JSON });
}

function nothingServed(c: Context<Env>): Response {
  const hint = 'OTLP goes to /v1/traces, /v1/logs and /v1/metrics; queries start at /api/traces.';
  return problem(c, new HttpError(404, `Nothing is served at ${sentPath(c)}. ${hint}`));
}

function wrongMethod(c: Context<Env>, methods: string[]): Response {
  const allow = ['GET', 'POST'].filter((method) => methods.includes(method)).join(', ');
  c.header('allow', allow);
  return problem(c, new HttpError(405, `${sentPath(c)} takes ${allow}, not ${c.req.method}.`));
}

/** The path as the caller wrote it. `c.req.path` is decoded and trimmed. */
function sentPath(c: Context<Env>): string {
  return c.env.incoming.url?.split('?', 1)[0] ?? '/';
}

/** Hono would hand a route a parameter of any length, or with broken percent-encoding. */
function isReadable(path: string): boolean {
  try {
    return path.split('/').every((segment) => decodeURIComponent(segment).length <= MAX_SEGMENT_LENGTH);
  } catch {
    return false;
  }
}
