import { context, createContextKey, SpanKind, trace, type Attributes, type Span } from '@opentelemetry/api';
import { markFailed, recordError } from '../errors/record-error.js';
import { contained } from '../notices.js';
import { tracer } from '../spans/tracer.js';
import { currentRouting, type Part, type RawRequest, type Routing } from './routing.js';

interface TrpcError {
  code: string;
  message: string;
  cause?: unknown;
}

type Result = { ok: true } | { ok: false; error: TrpcError };

interface Call {
  path: string;
  type: string;
  next(): Promise<Result>;
}

interface Config {
  errorFormatter(failure: { error: TrpcError }): unknown;
}

interface Router {
  _def: { _config: Config; procedures: object };
}

/** What `initTRPC.create()` returns. */
interface Root {
  _config: Config;
  procedure: { use(middleware: (call: Call) => Promise<Result>): Root['procedure'] };
  router(...args: unknown[]): Router;
  mergeRouters(...routers: unknown[]): Router;
}

export interface Builder {
  create(options?: unknown): Root;
}

export type Adapter = (options: { basePath?: string }) => unknown;

/** The codes that tRPC answers with a 5xx. */
const SERVER_FAULT =
  /^(?:INTERNAL_SERVER_ERROR|NOT_IMPLEMENTED|BAD_GATEWAY|SERVICE_UNAVAILABLE|GATEWAY_TIMEOUT)$/;
/** The end of a host's route that stands for the procedure: `/:path`, `/*`, `/{*path}`, `/[trpc]`. */
const PLACEHOLDER = /\/?\{?\/?[:*[{(][^/]*$/;
const RUNNING = createContextKey('spanlab.telemetry.trpc');

/** A route is made only of these. The standalone adapter drops its base path's length without reading it. */
const procedures = new Set<string>();
const basePaths = new Set(['']);

class TrpcVisit implements Part {
  constructor(readonly routing: Routing) {}

  settle(_status: number, { originalUrl, url = '' }: RawRequest): void {
    const [path = ''] = (originalUrl ?? url).split('?');
    const [, prefix = '', last = ''] = /^(.*)\/([^/]*)\/?$/.exec(path.replace(/\/$/, '')) ?? [];
    const called = last.split(/,|%2C/i);
    if (!called.some((name) => procedures.has(name))) return;
    const { request, mount } = this.routing;
    const host = request.route ?? mount;
    // Every order of every set of procedures would be a series of its own.
    const name = called.length > 1 ? '{batch}' : last;
    if (host === '') request.route = `${basePaths.has(prefix) ? prefix : '/*'}/${name}`;
    else if (host === mount) request.route = `${host}/${name}`;
    else if (PLACEHOLDER.test(host)) request.route = `${host.replace(PLACEHOLDER, '')}/${name}`;
  }
}

/** Gives every procedure a first middleware, and sees each error that becomes a response. */
export function patchBuilder(prototype: Builder): void {
  const { create } = prototype;
  prototype.create = function (options) {
    const root = create.call(this, options);
    watchRoot(root);
    return root;
  };
}

export function noteBasePath(adapter: Adapter): Adapter {
  return (options) => {
    const path = String(options?.basePath ?? '').replace(/^\/|\/$/g, '');
    if (path) basePaths.add(`/${path}`);
    return adapter(options);
  };
}

/** tRPC refuses to merge routers whose formatters differ, so then it must see the app's own. */
let merging = false;

const watchRoot = contained('Instrumenting tRPC', (root: Root) => {
  const { router, mergeRouters } = root;
  root.procedure = root.procedure.use(traceCall);
  watchFormatter(root._config);
  root.router = (...args) => {
    const made = router(...args);
    learnProcedures(made);
    return made;
  };
  root.mergeRouters = (...routers) => {
    merging = true;
    try {
      const merged = mergeRouters(...routers);
      watchFormatter(merged._def._config);
      return merged;
    } finally {
      merging = false;
    }
  };
});

const learnProcedures = contained('Reading a tRPC router', ({ _def }: Router) => {
  for (const name of Object.keys(_def.procedures)) procedures.add(name);
});

/** The formatter also gets what no middleware sees, such as an error from `createContext`. */
const watchFormatter = contained('Watching tRPC errors', (config: Config) => {
  let format = config.errorFormatter;
  const watched: Config['errorFormatter'] = (failure) => {
    noteAnswer(failure.error);
    return format(failure);
  };
  Object.defineProperty(config, 'errorFormatter', {
    get: () => (merging ? format : watched),
    set: (replacement: typeof format) => void (format = replacement),
  });
});

const noteAnswer = contained('Noting a tRPC error', (error: TrpcError) => {
  const routing = currentRouting();
  routing?.part(TrpcVisit);
  if (!routing || !SERVER_FAULT.test(error.code)) return;
  // A batch that partly fails is answered with 207, so the error is reported here. The status still decides
  // whether the request's span fails.
  const active = trace.setSpanContext(context.active(), routing.request.span.spanContext());
  context.with(active, () => recordError(thrown(error)));
});

/** tRPC wraps what a procedure throws in an error of its own, with the same message. */
function thrown(error: TrpcError): unknown {
  const { cause } = error;
  return cause instanceof Error && cause.message === error.message ? cause : error;
}

function traceCall(call: Call): Promise<Result> {
  const span = startCall(call);
  if (!span) return call.next();
  const active = trace.setSpan(context.active(), span).setValue(RUNNING, call.path);
  return context.with(active, call.next).then((result) => {
    endCall(span, result);
    return result;
  });
}

const startCall = contained('Tracing a tRPC call', ({ path, type }: Call): Span | undefined => {
  // A procedure that is joined to another with `concat` has this middleware twice.
  if (context.active().getValue(RUNNING) === path) return undefined;
  const routing = currentRouting();
  routing?.part(TrpcVisit);
  // A lazy router's procedures are first seen here.
  procedures.add(path);
  if (routing && isWholeRequest(routing.request.span, path)) return undefined;
  const attributes = { 'rpc.system.name': 'trpc', 'rpc.method': path, 'trpc.procedure.type': type };
  return tracer().startSpan(`trpc ${path}`, { kind: SpanKind.INTERNAL, attributes });
});

/** The request's own span then has the procedure's name, status and duration. */
function isWholeRequest(span: Span & { attributes?: Attributes }, path: string): boolean {
  const { 'url.path': url, 'url.query': query } = span.attributes ?? {};
  return String(url).endsWith(`/${path}`) && !/(?:^|&)batch=1/.test(String(query));
}

const endCall = contained('Ending a tRPC call', (span: Span, result: Result | undefined) => {
  if (result?.ok === false) {
    span.setAttribute('rpc.response.status_code', result.error.code);
    if (SERVER_FAULT.test(result.error.code)) markFailed(span, thrown(result.error));
  }
  span.end();
});
