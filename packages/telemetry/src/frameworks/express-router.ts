import { contained } from '../notices.js';
import { walkOf, type ExpressRequest, type Layer } from './express.js';
import { routingOf } from './routing.js';

type Callback = (error?: unknown) => unknown;
type Method = (this: never, ...args: never[]) => unknown;

/** A layer of Express 4, or of the `router` package before 2.3. */
interface OldLayer extends Layer {
  constructor: new (pattern: unknown, options: object, handler: () => void) => OldLayer;
  /** What it matched last, and the parameters in that. */
  path?: string;
  params?: Record<string, unknown>;
  regexp?: RegExp;
  matchers?: Method[];
  match(path: string): unknown;
}

export interface Router {
  stack: OldLayer[];
  use(...args: unknown[]): unknown;
  param(name: unknown, callback: unknown): unknown;
  handle(req: ExpressRequest, res: unknown, done: Callback): unknown;
}

/** An old layer keeps only what its path compiles to. */
const mountPaths = new WeakMap<OldLayer, unknown>();
const alternatives = new WeakMap<OldLayer, [pattern: unknown, matcher: OldLayer][]>();

function isFirstPatch(prototype: object, part: string): boolean {
  const key = Symbol.for(`spanlab.telemetry.express.${part}`);
  if (Object.hasOwn(prototype, key)) return false;
  Object.defineProperty(prototype, key, { value: true });
  return true;
}

const noteError = contained('Noting an Express error', (req: ExpressRequest, error: unknown) => {
  if (error && error !== 'route' && error !== 'router') routingOf(req)?.noteError(error);
});

/** No router publishes an error that skips the layers, as those of `res.render` and `res.sendFile` can. */
export function watchRouterExit(router: Router): void {
  if (!isFirstPatch(router, 'exit')) return;
  const { handle } = router;
  router.handle = function (req, res, done) {
    if (req.next !== undefined || typeof done !== 'function') return handle.call(this, req, res, done);
    return handle.call(this, req, res, function (this: unknown, ...args) {
      noteError(req, args[0]);
      return done.apply(this, args);
    });
  };
}

export function patchRouter(router: Router): void {
  watchRouterExit(router);
  if (!isFirstPatch(router, 'paths')) return;
  const { use, param } = router;
  router.use = function (...args) {
    const before = this.stack.length;
    const result = use.apply(this, args);
    const path = typeof [args[0]].flat(Infinity)[0] === 'function' ? '/' : args[0];
    for (const layer of this.stack.slice(before)) mountPaths.set(layer, path);
    return result;
  };
  // A parameter's callback runs before the layer that matched, and may answer in its place.
  router.param = function (name, callback) {
    if (typeof callback !== 'function') return param.call(this, name, callback);
    return param.call(this, name, (...args: [ExpressRequest]) => {
      enterRouteOf(this, args[0]);
      return callback(...args) as unknown;
    });
  };
}

const enterRouteOf = contained('Following an Express parameter', (router: Router, req: ExpressRequest) => {
  const layer = req.route && router.stack.find(({ route }) => route === req.route);
  if (layer) enterLayer(layer, req);
});

export function patchLayer(prototype: object): void {
  if (!isFirstPatch(prototype, 'layer')) return;
  const methods = prototype as Record<string, Method>;
  const [onRequest, onError] =
    'handle_request' in methods ? ['handle_request', 'handle_error'] : ['handleRequest', 'handleError'];
  const [handleRequest, handleError] = [methods[onRequest] as Method, methods[onError] as Method];
  methods[onRequest] = function (this: OldLayer, ...args: [ExpressRequest]) {
    if (!('method' in this)) enterLayer(this, args[0]);
    return Reflect.apply(handleRequest, this, args) as unknown;
  };
  methods[onError] = function (this: OldLayer, ...args: [unknown, ExpressRequest]) {
    noteError(args[1], args[0]);
    return Reflect.apply(handleError, this, args) as unknown;
  };
}

const enterLayer = contained('Following an Express request', (layer: OldLayer, req: ExpressRequest) => {
  const walk = walkOf(req);
  if (layer.route) return walk?.enterRoute(req, matchedPattern(layer, layer.route.path));
  walk?.enterMiddleware(req, matchedPattern(layer, mountPaths.get(layer) ?? guessMountPath(layer)));
});

/** Of several paths, the one that matched. */
function matchedPattern(layer: OldLayer, patterns: unknown): unknown {
  if (!Array.isArray(patterns)) return patterns;
  let choices = alternatives.get(layer);
  if (!choices) {
    const options = { end: Boolean(layer.route) };
    choices = patterns
      .flat(Infinity)
      .map((one) => [one, new layer.constructor(one, options, () => undefined)]);
    alternatives.set(layer, choices);
  }
  return (choices.find(([, matcher]) => matcher.match(layer.path || '/')) ?? choices[0])?.[0];
}

/**
 * For a layer that was made before the patch, in a bundle or before a late start: what it matched, with its
 * parameters' names put back. Where some of the URL could remain, it is `/*`.
 */
function guessMountPath({ path = '', params = {}, regexp, matchers }: OldLayer): string {
  const segments = path.split('/');
  for (const [name, value] of Object.entries(params)) {
    if (value === undefined) continue;
    const places = segments.flatMap((segment, at) => (decodeURIComponent(segment) === value ? [at] : []));
    if (places.length !== 1 || /^\d/.test(name)) return '/*';
    segments[places[0] as number] = `:${name}`;
  }
  if (!regexp) return matchers?.some(({ name }) => name === 'regexpMatcher') ? '/*' : segments.join('/');
  // The expression has the app's own spelling of each fixed segment, which a URL may have in any letter case.
  const fixed = regexp.source.replaceAll('\\', '').split(/[/(|]/);
  const spelt = segments.map((segment) =>
    segment === '' || (segment.startsWith(':') && Object.hasOwn(params, segment.slice(1)))
      ? segment
      : fixed.find((word) => word.toLowerCase() === segment.toLowerCase()),
  );
  return spelt.includes(undefined) ? '/*' : spelt.join('/');
}

/** Patches the copy of Express that made this app, for one that was not seen as it loaded. */
export function patchThrough(app: { _router?: Router; router?: Router }): void {
  // Express 4's `router` throws.
  const router = 'lazyrouter' in app ? app._router : app.router;
  const [layer] = router?.stack ?? [];
  if (!router || !layer) return;
  let prototype = router;
  while (!Object.hasOwn(prototype, 'use')) prototype = Object.getPrototypeOf(prototype) as Router;
  if ('rawPath' in layer) return watchRouterExit(prototype);
  patchRouter(prototype);
  patchLayer(Object.getPrototypeOf(layer) as object);
}
