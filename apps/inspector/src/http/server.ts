import { randomUUID } from 'node:crypto';
import { createServer, STATUS_CODES, type IncomingMessage, type Server } from 'node:http';
import createRouter from 'find-my-way';
import { HttpError, json, type Reply, type Route } from './route.js';

const TRACEPARENT = /^00-(?!0{32})([0-9a-f]{32})-[0-9a-f]{16}-([0-9a-f]{2})$/;

const PREFLIGHT: Reply = {
  status: 204,
  headers: {
    'access-control-allow-methods': 'POST',
    'access-control-allow-headers': '*, authorization',
    'access-control-max-age': '7200',
  },
  body: '',
};

/** The inspector does not trace itself, so it names the caller's trace, or else a new, unsampled one. */
function traceOf(request: IncomingMessage): { traceId: string; traceparent: string } {
  const random = randomUUID().replaceAll('-', '');
  const [, traceId = random, flags = '00'] = TRACEPARENT.exec(String(request.headers.traceparent)) ?? [];
  return { traceId, traceparent: `00-${traceId}-${random.slice(16)}-${flags}` };
}

function problem({ status, message, fields }: HttpError, traceId: string): Reply {
  return json(
    { type: 'about:blank', title: STATUS_CODES[status], status, detail: message, traceId, errors: fields },
    status,
    { 'content-type': 'application/problem+json' },
  );
}

function withHeaders(reply: Reply, headers: Record<string, string>): Reply {
  return { ...reply, headers: { ...reply.headers, ...headers } };
}

function asHttpError(error: unknown): HttpError {
  if (error instanceof HttpError) return error;
  console.error(error);
  return new HttpError(500, 'The inspector failed to answer. Its log has the cause.');
}

export function createHttpServer(routes: Route[]): Server {
  const router = createRouter({ ignoreTrailingSlash: true, maxParamLength: 1024 });
  for (const route of routes) router.on(route.method, route.path, () => {}, route);

  function noRoute(method: string | undefined, path: string, traceId: string): Reply {
    const offered = (['GET', 'POST'] as const).flatMap(
      (other) => (router.find(other, path)?.store as Route | null) ?? [],
    );
    if (method === 'OPTIONS' && offered.some((route) => route.crossOrigin)) {
      return withHeaders(PREFLIGHT, { 'access-control-allow-origin': '*' });
    }
    if (offered.length === 0) {
      const hint = 'OTLP goes to /v1/traces, /v1/logs and /v1/metrics; queries start at /api/traces.';
      return problem(new HttpError(404, `Nothing is served at ${path}. ${hint}`), traceId);
    }
    const allow = offered.map((route) => route.method).join(', ');
    return withHeaders(problem(new HttpError(405, `${path} takes ${allow}, not ${method}.`), traceId), {
      allow,
    });
  }

  async function answer(request: IncomingMessage, traceId: string): Promise<Reply> {
    const [, path = '/', search] = /^([^?]*)\??(.*)$/s.exec(request.url ?? '/') ?? [];
    const method = request.method === 'HEAD' ? 'GET' : request.method;
    const found = method === 'GET' || method === 'POST' ? router.find(method, path) : null;
    const route = found?.store as Route | null | undefined;
    if (!found || !route) return noRoute(method, path, traceId);

    let reply: Reply;
    try {
      reply = await route.handle({ request, params: found.params, query: new URLSearchParams(search) });
    } catch (error) {
      const failure = asHttpError(error);
      reply = route.explain?.(failure, request) ?? problem(failure, traceId);
      if (failure.status === 503) reply = withHeaders(reply, { 'retry-after': '1' });
    }
    return route.crossOrigin ? withHeaders(reply, { 'access-control-allow-origin': '*' }) : reply;
  }

  // Exporters reuse a connection every few seconds: Node's default of 5 s would close it just as they do.
  const timeouts = { keepAliveTimeout: 65_000, requestTimeout: 30_000, connectionsCheckingInterval: 5000 };
  const server = createServer(timeouts, async (request, response) => {
    const { traceId, traceparent } = traceOf(request);
    const reply = await answer(request, traceId).catch((error) => problem(asHttpError(error), traceId));
    response.writeHead(reply.status, {
      ...reply.headers,
      ...(reply.status !== 204 && { 'content-length': Buffer.byteLength(reply.body) }),
      ...(!server.listening && { connection: 'close' }),
      'cache-control': 'no-store',
      'server-timing': `traceparent;desc="${traceparent}"`,
      'x-content-type-options': 'nosniff',
    });
    response.end(reply.body);
  });
  server.maxConnections = 1024;
  return server;
}
