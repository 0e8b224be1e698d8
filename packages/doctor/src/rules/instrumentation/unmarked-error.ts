import { isFrameworkSpan, statusOf } from '../../conventions/attributes.js';
import { maskIds } from '../../conventions/identifiers.js';
import { isMarkedFailed, isProxy } from '../../conventions/roles.js';
import type { SpanEvent } from '../../model.js';
import { text } from '../../read/fields.js';
import { hasLocalParent, type Request } from '../../requests/request.js';
import type { SpanNode } from '../../trace/tree.js';
import { quoted } from '../../wording.js';
import type { Rule } from '../rule.js';

/** Thrown to steer, or because the caller left. */
const NO_FAILURE = /NEXT_(?:REDIRECT|NOT_FOUND|HTTP_ERROR)|Abort|Cancel|StopIteration|GeneratorExit/;
/** Thrown to answer with a 4xx, which is the caller's fault and by convention no error of the server. */
const REFUSAL =
  /Http|Validation|BadRequest|Unauthori[sz]ed|Forbidden|NotFound|Conflict|Unprocessable|TooMany|Denied|Zod/i;

/** Ignores retries that succeeded, 4xx refusals, cancellations, and spans with the status OK. */
export const unmarkedError: Rule = {
  id: 'unmarked-error',
  severity: 'error',
  lab: 'swallowed-error',
  thresholds: {},
  *find({ all }) {
    for (const request of all) {
      const { root, nodes, route } = request;
      // The span that is marked may be one that has not arrived.
      if (!root.parent && hasLocalParent(root.span)) continue;
      if (nodes.some(({ span }) => isMarkedFailed(span))) continue;
      const status = statusOf(root.span);
      const node =
        swallowedIn(request) ??
        (root.span.kind === 'server' && status >= 500 && !passesOn(request) ? root : undefined);
      if (!node) continue;
      const exception = node.span.events.findLast(isException);
      const what = exception ? `records ${quoted(typeOf(exception) || 'an exception')}` : `answers ${status}`;
      yield {
        service: root.span.service,
        route,
        key: '',
        nodes: [node],
        summary: () =>
          `${quoted(maskIds(node.span.name))} ${what}, yet no span of the request has the error status in this service. A search for its errors will not find it.`,
        fix: 'Where you catch the error, set the span status to ERROR: recording an exception does not do that. If the code recovered from the failure, set it to OK.',
      };
    }
  },
};

/** The 5xx is that of the service behind, which is judged itself. */
function passesOn({ root, nodes }: Request): boolean {
  const callees = nodes
    .flatMap(({ children }) => children)
    .filter(({ span }) => span.service !== root.span.service);
  const proxy = isProxy(root.span);
  return callees.some(
    ({ span }) => statusOf(span) === statusOf(root.span) && (proxy || isMarkedFailed(span)),
  );
}

function swallowedIn({ root, nodes }: Request): SpanNode | undefined {
  const status = statusOf(root.span);
  const refused = status >= 400 && status < 500;
  const suspects = nodes.filter(({ span }) => span.status === 'unset' && span.events.some(isException));
  if (suspects.length === 0) return undefined;
  const lastClean = new Map<string, number>();
  for (const { span } of nodes) if (!span.events.some(isException)) lastClean.set(span.name, span.startMs);

  return suspects.find(({ span, children }) => {
    const exception = span.events.findLast(isException) as SpanEvent;
    const type = typeOf(exception);
    if (NO_FAILURE.test(type) || text(exception.attributes['exception.message']).startsWith('NEXT_'))
      return false;
    if (refused && (REFUSAL.test(type) || isFrameworkSpan(span))) return false;
    // A retry: a later span of the same name went well, or this one made the same call again.
    if ((lastClean.get(span.name) ?? 0) > span.startMs) return false;
    const earlier = new Set(
      children.filter((child) => child.span.startMs < exception.timeMs - 1).map((child) => child.span.name),
    );
    return (
      refused ||
      !children.some((child) => child.span.startMs >= exception.timeMs - 1 && earlier.has(child.span.name))
    );
  });
}

function isException(event: SpanEvent): boolean {
  return event.name === 'exception';
}

function typeOf(exception: SpanEvent): string {
  return text(exception.attributes['exception.type']);
}
