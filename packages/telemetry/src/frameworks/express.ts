import { subscribe } from '../subscribe.js';
import { joinRoute, routingOf, type Part, type RawRequest, type Routing } from './routing.js';

export interface ExpressRequest extends RawRequest {
  baseUrl?: string;
  route?: { path: unknown };
  /** Each pass through a router has its own. It is unset again when the outermost router has run out of layers. */
  next?: unknown;
}

export interface Layer {
  /** Set on a route's layer in its router. */
  route?: { path: unknown };
  /** Present on the handlers inside a route. */
  method?: string;
}

/** One pass through a router. */
interface Pass {
  next: unknown;
  /** The template of the router's own mount path. */
  prefix: string;
  /** The template and the URL at which its present layer is mounted. */
  mount: string;
  baseUrl: string;
}

/** Nest answers unmatched URLs under a global prefix from a route of its own, such as `/api*path`. */
const NEST_NOT_FOUND = /(?<![/{])\*path$/;

/** Follows a request through Express's routers, each of which knows only its own part of the template. */
export class ExpressWalk implements Part {
  readonly #passes: Pass[] = [];
  #route: string | undefined;
  /** The last route called `next()`, as one that is only middleware does. */
  #passedOn = false;

  constructor(readonly routing: Routing) {}

  enterRoute(req: ExpressRequest, pattern: unknown): void {
    const pass = this.#passOf(req);
    this.#mountAt(pass, pass.prefix, req);
    const template = joinRoute(pass.prefix, pattern);
    this.routing.request.route = this.#route = NEST_NOT_FOUND.test(template) ? undefined : template;
    this.#passedOn = false;
  }

  enterMiddleware(req: ExpressRequest, pattern: unknown): void {
    const pass = this.#passOf(req);
    const path = pattern === '/' ? '' : typeof pattern === 'string' ? pattern.replace(/\/+$/, '') : pattern;
    this.#mountAt(pass, pass.prefix + String(path), req);
    this.#passedOn = true;
  }

  settle(status: number, req: ExpressRequest): void {
    const { request, mount } = this.routing;
    // Another framework inside this one has named the route.
    if (request.route !== this.#route) return;
    const unanswered = req.next === undefined && request.error === undefined;
    if (!this.#passedOn && !unanswered && this.#route !== undefined) return;
    // Middleware answered: a guard, static files, a GraphQL server, or the app's 404 page.
    request.route = status === 404 ? undefined : [this.#route, mount].find(isSpecific);
  }

  #mountAt(pass: Pass, template: string, req: ExpressRequest): void {
    this.routing.mount = pass.mount = template;
    pass.baseUrl = req.baseUrl ?? '';
  }

  #passOf({ next, baseUrl = '' }: ExpressRequest): Pass {
    const passes = this.#passes;
    for (let depth = passes.length; depth > 0; depth--) {
      const pass = passes[depth - 1] as Pass;
      if (pass.next !== next) continue;
      if (depth < passes.length) passes.length = depth;
      return pass;
    }
    const prefix = passes.findLast((outer) => baseUrl.startsWith(outer.baseUrl))?.mount ?? '';
    const pass = { next, prefix, mount: prefix, baseUrl };
    passes.push(pass);
    return pass;
  }
}

function isSpecific(template: string | undefined): boolean {
  return Boolean(template) && !template?.includes('*');
}

export function walkOf(req: ExpressRequest): ExpressWalk | undefined {
  return routingOf(req)?.part(ExpressWalk);
}

interface LayerCall {
  req: ExpressRequest;
  layer: Layer;
  /** The pattern that this layer matched, within its own router. */
  route?: unknown;
  errorHandler?: boolean;
  incomingError?: unknown;
  error?: unknown;
}

/** Express 5's router publishes each call of a layer since 2.3. Older ones are patched: see express-router.ts. */
export function subscribeToExpress(): void {
  subscribe<LayerCall>('tracing:express.router.request:start', (call) => {
    const { req, layer, route } = call;
    if (call.errorHandler) routingOf(req)?.noteError(call.incomingError);
    else if (layer.route || 'method' in layer) walkOf(req)?.enterRoute(req, route ?? req.route?.path);
    else walkOf(req)?.enterMiddleware(req, route);
  });
  subscribe<LayerCall>('tracing:express.router.request:error', ({ req, error }) =>
    routingOf(req)?.noteError(error),
  );
}
