import { isLoaded, onLoad, type Library } from '../libraries/loads.js';
import { routeBehindMiddleware } from '../libraries/nest.js';
import { isEnabled } from '../libraries/switches.js';
import { contained } from '../notices.js';
import type { RequestState } from '../requests/request-state.js';
import { subscribe } from '../subscribe.js';
import type { ApolloServer } from './apollo.js';
import type { Router } from './express-router.js';
import { subscribeToExpress, type ExpressRequest } from './express.js';
import { subscribeToFastify } from './fastify.js';
import type { HapiRequest } from './hapi.js';
import type { ContextClass, RequestClass, Streamer } from './hono.js';
import type { Compose, KoaApplication, KoaContextPrototype } from './koa.js';
import * as patches from './patches.cjs';
import type { RawRequest, Routed } from './routing.js';
import type { Adapter, Builder } from './trpc.js';

interface Class<Instance> {
  prototype: Instance;
}

/** Learns route templates, and the errors that handlers throw. A patch is loaded only with its framework. */
export function trackRouting(): void {
  subscribeToExpress();
  subscribeToFastify();
  watchOlderExpress();
  watchKoa();
  onLoad<Class<HapiRequest>>({ name: '@hapi/hapi', file: 'lib/request.js', majors: [19, 21] }, (Request) =>
    patches.hapi().patchRequest(Request.prototype),
  );
  watchHono();
  onLoad<{ ApolloServer: Class<ApolloServer> }>(
    { name: '@apollo/server', file: /^dist\/(?:cjs|esm)\/ApolloServer\.js$/, esm: true },
    ({ ApolloServer }) => patches.apollo().patchServer(ApolloServer.prototype),
  );
  if (isEnabled('trpc')) watchTrpc();
}

/** The request's template, once its response has ended. This may also set its error. */
export const finalRoute = contained(
  'Naming a route',
  (request: RequestState, raw: RawRequest, status: number | undefined) => {
    const { routing } = request as Routed;
    if (routing) routing.settle(status ?? 0, raw);
    else request.route ??= routeOfUnseenExpress(raw);
    return request.route ?? routeBehindMiddleware(raw, status);
  },
);

function watchOlderExpress(): void {
  onLoad<Router>({ name: 'express', file: 'lib/router/index.js' }, (router) =>
    patches.express().patchRouter(router),
  );
  onLoad<Class<object>>({ name: 'express', file: 'lib/router/layer.js' }, ({ prototype }) =>
    patches.express().patchLayer(prototype),
  );
  onLoad<Class<Router>>({ name: 'router', file: 'index.js' }, ({ prototype }, library) =>
    publishes(library)
      ? patches.express().watchRouterExit(prototype)
      : patches.express().patchRouter(prototype),
  );
  onLoad<Class<object>>({ name: 'router', file: 'lib/layer.js' }, ({ prototype }, library) => {
    if (!publishes(library)) patches.express().patchLayer(prototype);
  });
  // Inside a bundle, Express can still be reached through the app that a server is given.
  subscribe<{ server: NodeJS.EventEmitter }>('tracing:net.server.listen:asyncStart', ({ server }) => {
    if (isLoaded('express')) return;
    for (const listener of server.listeners('request')) patchIfExpress(listener);
  });
}

function publishes({ version }: Library): boolean {
  const [major = 0, minor = 0] = version.split('.').map(Number);
  return major > 2 || (major === 2 && minor >= 3);
}

function patchIfExpress(app: unknown): void {
  if (typeof app === 'function' && 'defaultConfiguration' in app)
    patches.express().patchThrough(app as object);
}

/** A bundled app behind a function is found by its first request, whose mount path can only be a raw URL. */
function routeOfUnseenExpress({
  app,
  route,
  baseUrl,
}: ExpressRequest & { app?: unknown }): string | undefined {
  patchIfExpress(app);
  return baseUrl === '' && typeof route?.path === 'string' ? route.path : undefined;
}

function watchHono(): void {
  const hono = { name: 'hono', esm: true };
  onLoad<{ Context: ContextClass }>(
    { ...hono, file: /^dist\/(?:cjs\/)?context\.js$/, majors: [4, 5], replaces: ['Context'] },
    (exports) => ({ ...exports, Context: patches.hono().watchContexts(exports.Context) }),
  );
  onLoad<{ HonoRequest: RequestClass }>(
    { ...hono, file: /^dist\/(?:cjs\/)?request\.js$/, replaces: ['HonoRequest'] },
    (exports, { version }) =>
      /^4\.[0-5]\./.test(version)
        ? { ...exports, HonoRequest: patches.hono().watchRequests(exports.HonoRequest) }
        : undefined,
  );
  for (const [file, name] of Object.entries({ stream: 'stream', sse: 'streamSSE' })) {
    onLoad<Record<string, Streamer>>(
      { ...hono, file: new RegExp(`^dist/(?:cjs/)?helper/streaming/${file}\\.js$`), replaces: [name] },
      (exports) => exports[name] && { ...exports, [name]: patches.hono().watchStreams(exports[name]) },
    );
  }
}

function watchKoa(): void {
  onLoad<Class<KoaApplication>>(
    { name: 'koa', file: 'lib/application.js', majors: [2, 3] },
    ({ prototype }) => patches.koa().patchApplication(prototype),
  );
  onLoad<KoaContextPrototype>({ name: 'koa', file: 'lib/context.js' }, (prototype) =>
    patches.koa().patchContext(prototype),
  );
  onLoad<Compose>({ name: 'koa-compose' }, (compose, { major }) =>
    major === 4 ? patches.koa().watchCompose(compose) : undefined,
  );
}

function watchTrpc(): void {
  const trpc = { name: '@trpc/server', esm: true };
  onLoad<{ initTRPC: object }>({ ...trpc, majors: [10, 11] }, ({ initTRPC }) =>
    patches.trpc().patchBuilder(Object.getPrototypeOf(initTRPC) as Builder),
  );
  const replaces = ['createHTTPServer', 'createHTTPHandler', 'createHTTP2Handler'];
  onLoad<Record<string, Adapter>>(
    { ...trpc, file: /^dist\/adapters\/standalone\.[cm]?js$/, replaces },
    (exports) => {
      const adapters = Object.entries(exports).filter(([name]) => replaces.includes(name));
      const noting = adapters.map(([name, adapter]) => [name, patches.trpc().noteBasePath(adapter)]);
      return { ...exports, ...Object.fromEntries(noting) } as unknown;
    },
  );
}
