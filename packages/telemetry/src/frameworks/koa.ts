import type { EventEmitter } from 'node:events';
import { contained } from '../notices.js';
import {
  joinRoute,
  knownRoutingOf,
  noteFailureOf,
  routingOf,
  watchSource,
  type Part,
  type Routing,
} from './routing.js';

interface KoaContext {
  req: object;
  res: EventEmitter;
  method: string;
  path: string;
  originalUrl: string;
  /** From @koa/router or koa-router: every layer whose path matches, and the path of the last one entered. */
  matched?: { path: unknown; methods: string[] }[];
  _matchedRoute?: unknown;
  /** From koa-mount, which does not unset it when the request moves on. */
  mountPath?: string;
}

type Middleware = (context: KoaContext, next?: unknown) => unknown;
export type Compose = (middleware: Middleware[]) => Middleware;

export interface KoaApplication {
  handleRequest(context: KoaContext, middleware: unknown): unknown;
}

export interface KoaContextPrototype {
  onerror(this: KoaContext, error: unknown): unknown;
}

class KoaVisit implements Part {
  context: KoaContext | undefined;
  #entered: unknown;
  #mountPath = '';

  constructor(readonly routing: Routing) {}

  /** A mounted app's path is shortened only while its middleware runs. */
  noteMount({ _matchedRoute, mountPath, path, originalUrl }: KoaContext): void {
    if (_matchedRoute === this.#entered) return;
    this.#entered = _matchedRoute;
    this.#mountPath = mountPath && originalUrl.split('?')[0] !== path ? mountPath.replace(/\/$/, '') : '';
  }

  settle(): void {
    if (!this.context) return;
    const { matched = [], method, _matchedRoute: entered } = this.context;
    const routes = matched.filter(({ methods }) => methods.includes(method));
    // The last layer entered is a router's middleware if that answered early.
    const route = routes.find(({ path }) => path === entered) ?? routes[0];
    if (route) this.routing.request.route = joinRoute(this.routing.mount + this.#mountPath, route.path);
  }
}

const begin = contained('Following a Koa request', (context: KoaContext) => {
  const visit = routingOf(context.req)?.part(KoaVisit);
  if (!visit) return;
  visit.context = context;
  context.res.on('pipe', watchSource);
});

export function patchApplication(prototype: KoaApplication): void {
  const { handleRequest } = prototype;
  prototype.handleRequest = function (context, middleware) {
    begin(context);
    return handleRequest.call(this, context, middleware);
  };
}

export function patchContext(prototype: KoaContextPrototype): void {
  const { onerror } = prototype;
  prototype.onerror = function (error) {
    if (error != null) knownRoutingOf(this?.req)?.noteError(error);
    return onerror.call(this, error);
  };
}

/** Most apps catch errors in middleware of their own, and answer 500. Koa and its routers chain it with koa-compose. */
export function watchCompose(compose: Compose): Compose {
  return (middleware) => {
    const unwatched = compose(middleware);
    // The list is read for each request, because an app may add to it after it has begun to listen.
    return (context, next) => {
      const routing = knownRoutingOf(context?.req);
      if (!routing) return unwatched(context, next);
      return compose(middleware.map((step) => watchStep(step, routing)))(context, next);
    };
  };
}

const noteMount = contained('Following a Koa mount', (routing: Routing, context: KoaContext) =>
  routing.part(KoaVisit).noteMount(context),
);

function watchStep(step: Middleware, routing: Routing): Middleware {
  if (typeof step !== 'function') return step;
  return (context, next) => {
    if (context.mountPath) noteMount(routing, context);
    return noteFailureOf(routing, () => step(context, next));
  };
}
