import { contained } from '../notices.js';
import { joinRoute, noteFailureOf, routingOf, type Part, type Routing } from './routing.js';

type Handler = ((context: HonoContext, next: unknown) => unknown) & { __COMPOSED_HANDLER?: Handler };

interface Route {
  path: string;
  method: string;
  handler: Handler;
}

interface HonoContext {
  /** What @hono/node-server passes on. */
  env?: { incoming?: object };
  error?: unknown;
}

/** The router's own record of a route, from which Hono takes the function to call. */
type Entry = [Handler, Route];

type MatchResult = [[Entry, unknown][], ...unknown[]];

export type ContextClass = new (request: object, options?: { matchResult?: MatchResult }) => HonoContext;
export type RequestClass = new (request: unknown, path?: string, matchResult?: MatchResult) => object;
export type Streamer = (
  context: HonoContext,
  write: (output: unknown) => unknown,
  ...rest: unknown[]
) => unknown;

const routings = new WeakMap<HonoContext, Routing>();
const matches = new WeakMap<object, MatchResult>();
const watched = new WeakSet<Entry>();

class HonoVisit implements Part {
  context: HonoContext | undefined;
  /** Where the last matching middleware is, for a request that no route matches. */
  fallback: string | undefined;

  constructor(readonly routing: Routing) {}

  settle(status: number): void {
    const { context, routing } = this;
    if (status >= 500 && context?.error) routing.request.error = context.error;
    if (status !== 404 && this.fallback) routing.request.route = this.fallback;
  }
}

/** Hono has no hooks, and its methods are private. It makes one Context for each request, with what matched. */
export function watchContexts(Base: ContextClass): ContextClass {
  return class Context extends Base {
    constructor(request: object, options?: { matchResult?: MatchResult }) {
      super(request, options);
      begin(this, options?.matchResult ?? matches.get(request));
    }
  };
}

/** Early releases of Hono 4 give what matched to the request, and the request to the Context. */
export function watchRequests(Base: RequestClass): RequestClass {
  return class HonoRequest extends Base {
    constructor(request: unknown, path?: string, matchResult?: MatchResult) {
      super(request, path, matchResult);
      if (matchResult) matches.set(this, matchResult);
    }
  };
}

/** `stream` and `streamSSE` catch what their callback throws, and end the response as if it were whole. */
export function watchStreams(stream: Streamer): Streamer {
  return (context, write, ...rest) => {
    const request = routings.get(context)?.request;
    if (!request) return stream(context, write, ...rest);
    const watchedWrite: typeof write = async (output) => {
      try {
        return await write(output);
      } catch (error) {
        // The status is 200 by now, even if it has not yet been sent.
        if (error !== undefined && !request.ended) Object.assign(request, { error, failedLate: true });
        throw error;
      }
    };
    return stream(context, watchedWrite, ...rest);
  };
}

const begin = contained('Following a Hono request', (context: HonoContext, matchResult?: MatchResult) => {
  const routing = routingOf(context.env?.incoming ?? context);
  const visit = routing?.part(HonoVisit);
  // An app that is given the request by another knows only the end of its path.
  if (!routing || !visit || visit.context) return;
  visit.context = context;
  const entries = matchResult?.[0].map(([entry]) => entry) ?? [];
  const routes = entries.map(([, route]) => route);
  const index = indexOfRoute(routes);
  const path = routes[index]?.path ?? routes.findLast((route) => route.path !== '/*')?.path;
  const template = path && joinRoute(routing.mount, path);
  if (index < 0) visit.fallback = template;
  else routing.request.route = template;
  if (template?.endsWith('/*')) routing.mount = template.slice(0, -2);

  const entry = entries.at(index);
  if (!entry) return;
  routings.set(context, routing);
  if (!watched.has(entry)) watchErrors(entry);
});

/** Hono runs all that match, in order. A wildcard for all methods that comes before a whole path is its guard. */
function indexOfRoute(routes: Route[]): number {
  const first = routes.findIndex(answers);
  if (routes[first]?.method !== 'ALL' || !isWildcard(routes[first])) return first;
  const guarded = routes.findIndex((route) => answers(route) && !isWildcard(route));
  return guarded < 0 ? first : guarded;
}

function isWildcard({ path }: Route): boolean {
  return path.endsWith('*');
}

/** A handler takes no `next`, which is also Hono's own test. Middleware on a method and a whole path is a route's. */
function answers(route: Route): boolean {
  let inner = route.handler;
  while (inner.__COMPOSED_HANDLER) inner = inner.__COMPOSED_HANDLER;
  return inner.length < 2 || (route.method !== 'ALL' && !isWildcard(route));
}

/** Hono 4 does not set `context.error` when only one handler matches, or when what is thrown is no Error. */
function watchErrors(entry: Entry): void {
  watched.add(entry);
  const [handler] = entry;
  entry[0] = (context, next) => {
    const routing = routings.get(context);
    return routing ? noteFailureOf(routing, () => handler(context, next)) : handler(context, next);
  };
}
