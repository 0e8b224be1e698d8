import type { EventEmitter } from 'node:events';
import { contained } from '../notices.js';
import { subscribe } from '../subscribe.js';
import { joinRoute, knownRoutingOf, routingOf, watchSource } from './routing.js';

interface Request {
  raw: object;
  routeOptions?: { url?: string };
  /** Before 4.10. Reading it later prints a deprecation. */
  routerPath?: string;
}

interface Reply {
  raw: EventEmitter;
}

interface Fastify {
  addHook(name: string, hook: (request: Request, reply: Reply, ...rest: never[]) => void): unknown;
}

interface HandlerCall {
  request: Request;
  route: { url?: string };
  error?: unknown;
}

const begin = contained('Following a Fastify request', (request: Request, reply: Reply) => {
  const routing = routingOf(request.raw);
  if (!routing) return;
  const { url } = request.routeOptions ?? { url: request.routerPath };
  if (url !== undefined) routing.request.route = joinRoute(routing.mount, url);
  reply.raw.on('pipe', watchSource);
});

/** Fastify 4 and 5 publish each new instance. Hooks added then are its first, so they see every early reply. */
export function subscribeToFastify(): void {
  subscribe<{ fastify: Fastify }>('fastify.initialization', ({ fastify }) => {
    fastify.addHook('onRequest', (request, reply, done: () => void) => {
      begin(request, reply);
      done();
    });
    fastify.addHook('onError', (request, _reply, error: unknown, done: () => void) => {
      knownRoutingOf(request.raw)?.noteError(error);
      done();
    });
  });
  // Fastify 5's handlers add an instance made before a late start, and an error that follows the reply.
  subscribe<HandlerCall>('tracing:fastify.request.handler:start', ({ request, route }) => {
    const routing = routingOf(request.raw);
    if (routing) routing.request.route ??= route.url;
  });
  subscribe<HandlerCall>('tracing:fastify.request.handler:error', ({ request, error }) =>
    knownRoutingOf(request.raw)?.noteError(error),
  );
}
