import { fact, statusOf } from '../../conventions/attributes.js';
import { maskIds } from '../../conventions/identifiers.js';
import { isProxy } from '../../conventions/roles.js';
import { addressOf } from '../../conventions/url.js';
import { type Request, templateOf } from '../../requests/request.js';
import { counted, quoted } from '../../wording.js';
import type { Rule } from '../rule.js';

const NEVER_ROUTED =
  /\.(?:[cm]?js|css|map|ico|png|jpe?g|gif|svg|webp|avif|woff2?|txt|html|webmanifest)$|^\/(?:_next|static|assets|\.well-known|health\w*|ready\w*|live\w*|metrics|socket\.io)(?:\/|$)/i;

/** Ignores 3xx and 4xx responses, preflights, static files and proxies. */
export const missingRoute: Rule = {
  id: 'missing-route',
  severity: 'warning',
  lab: 'late-init',
  thresholds: {},
  isOfSetup: true,
  *find({ all }) {
    for (const request of all) {
      if (!lacksRoute(request)) continue;
      yield {
        service: request.root.span.service,
        key: '',
        nodes: [request.root],
        summary: (count) =>
          `No http.route on ${counted(count, 'request')}, such as ${quoted(request.route)}, so they cannot be grouped by endpoint.`,
        fix: "The web framework is not instrumented. Start the SDK before the framework is imported (in Node, with --import), and check that its instrumentation supports the framework's version.",
      };
    }
  },
};

function lacksRoute(request: Request): boolean {
  const { span } = request.root;
  const method = fact(span, 'method');
  if (span.kind !== 'server' || !method || method === 'OPTIONS' || templateOf(request)) return false;
  // Unknown paths, redirects, refusals and requests given up can all end before a route is chosen.
  const status = statusOf(span);
  if (status === 101 || (status >= 300 && status < 500) || (status === 0 && span.status === 'error'))
    return false;
  if (fact(span, 'rpcMethod') || NEVER_ROUTED.test(addressOf(span).path)) return false;
  if (isProxy(span)) return false;
  // Older instrumentations put the route or the handler in the name alone.
  const named = span.name.replace(/^(?:HTTPS?\b ?)?(?:(?:GET|HEAD|POST|PUT|PATCH|DELETE)\b ?)?/i, '');
  return named === '' || maskIds(named) !== named;
}
