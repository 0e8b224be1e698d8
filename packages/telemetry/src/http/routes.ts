import type { IncomingMessage } from 'node:http';
import { currentRequest, type RequestState } from '../requests/request-state.js';
import { subscribe } from '../subscribe.js';

export interface Routing {
  /** The template of each Express router entered, by the part of the URL that it matched. */
  mounts: Map<string, string> | undefined;
}

interface ExpressRequest extends IncomingMessage {
  baseUrl?: string;
  route?: { path: unknown; stack: unknown[] };
}

interface LayerCall {
  req: ExpressRequest;
  layer: unknown;
  /** The pattern that this layer matched, within its own router. */
  route?: unknown;
  incomingError?: unknown;
  error?: unknown;
}

/** Nest answers unmatched URLs under a global prefix from a route of its own, such as `/api*path`. */
const NEST_NOT_FOUND = /(?<![/{])\*path$/;
const NO_MOUNTS = new Map<string, string>();

/** Learns route templates, and the errors that handlers throw, from Express 5 and Fastify 5. */
export function trackRouting(): void {
  subscribe('tracing:express.router.request:start', enterLayer);
  subscribe('tracing:express.router.request:error', noteError);
  subscribe<{ route: { url?: string } }>('tracing:fastify.request.handler:start', ({ route }) => {
    const request = currentRequest();
    if (request) request.route = route.url;
  });
  subscribe('tracing:fastify.request.handler:error', noteError);
}

function enterLayer({ req, layer, route, incomingError }: LayerCall): void {
  const request = currentRequest() as (RequestState & Routing) | undefined;
  if (!request || incomingError !== undefined) return;
  const base = req.baseUrl ?? '';
  request.mounts ??= NO_MOUNTS;
  if (req.route?.stack.includes(layer)) {
    const template = join(request.mounts.get(base) ?? base, route ?? req.route.path);
    request.route = NEST_NOT_FOUND.test(template) ? undefined : template;
    return;
  }
  // A route that passed the request on was middleware, as with Nest's forRoutes('*').
  request.route = undefined;
  if (base === '' || route === '/' || request.mounts.has(base)) return;
  const parent = [...request.mounts].findLast(([url]) => base.startsWith(`${url}/`));
  request.mounts = new Map(request.mounts).set(base, join(parent?.[1] ?? '', route));
}

export function noteError({ error }: { error?: unknown }): void {
  const request = currentRequest();
  if (!request || request.ended) return;
  // The same error may be passed on again after its handler has answered it.
  if (request.answering && error !== request.error) request.failedLate = true;
  request.error = error;
}

/** For an Express whose router publishes no events. */
export function routeOnRequest(
  { mounts }: Routing,
  { route, baseUrl = '' }: ExpressRequest,
): string | undefined {
  return !mounts && route?.path !== undefined ? join(baseUrl, route.path) : undefined;
}

function join(base: string, pattern: unknown): string {
  return base && pattern === '/' ? base : base + String(pattern);
}
