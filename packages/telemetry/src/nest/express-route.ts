interface Layer {
  route?: { path: unknown; methods: Record<string, boolean | undefined> };
  /** Express 4 has the first, and Express 5 the second. A layer's own `match` would change the layer. */
  regexp?: RegExp;
  matchers?: ((path: string) => unknown)[];
}

export interface ExpressRequest {
  method?: string;
  originalUrl?: string;
  app?: { _router?: { stack: Layer[] }; router?: { stack: Layer[] } };
}

/** Nest registers middleware, and its 404 under a prefix, as routes with these. */
const WILDCARD = /[*$]/;

/**
 * The route that a request was on its way to when middleware answered it. Fastify routes first and so knows it,
 * but Express has not looked yet. Nest puts every controller's route, whole, on the app's own router.
 */
export function intendedRoute({ app, method = '', originalUrl = '' }: ExpressRequest): string | undefined {
  // Express 4's `router` throws.
  const router = app && ('lazyrouter' in app ? app._router : app.router);
  const [path = ''] = originalUrl.split('?', 1);
  const verb = method === 'HEAD' ? 'get' : method.toLowerCase();
  for (const layer of router?.stack ?? []) {
    const { path: template, methods } = layer.route ?? {};
    if (typeof template !== 'string' || WILDCARD.test(template) || !(methods?.[verb] || methods?._all))
      continue;
    if (matches(layer, path)) return template;
  }
  return undefined;
}

function matches({ regexp, matchers = [] }: Layer, path: string): boolean {
  try {
    return regexp ? regexp.test(path) : matchers.some((match) => match(path));
  } catch {
    // The path has the route's shape, and a parameter that cannot be decoded.
    return true;
  }
}
