import { groupBy } from '../../group-by.js';
import type { Span } from '../../model.js';
import { movesData } from '../../requests/call.js';
import type { Request } from '../../requests/request.js';
import { CLOCK_STEP_MS } from '../../requests/rounds.js';
import { alone, endOf } from '../../trace/tree.js';
import { counted, quoted } from '../../wording.js';
import type { Rule, Sighting } from '../rule.js';
import { lastStartedBy } from './timeline.js';

/** A request that was served, or a call that is a trace of its own. `label` is its route or its shape. */
interface Seen {
  span: Span;
  label: string;
}

/** A poller or a migration also runs when no request does, so nearly all calls of a shape must fall inside one. */
const INSIDE = 0.8;
/** In a busy service a poller is always inside some request, but far from every request of a route has a poll. */
const FOR_EACH_REQUEST = 0.5;

/** Ignores pollers, migrations and a test's own calls. */
export const clientRoot: Rule = {
  id: 'client-root',
  severity: 'warning',
  lab: 'lost-context',
  thresholds: {},
  watch({ spans }) {
    const services = new Set<string>();
    for (const span of spans) if (span.kind === 'client' && !span.parentSpanId) services.add(span.service);
    if (services.size === 0) return {};
    const [served, lone]: [Seen[], Seen[]] = [[], []];
    return {
      see({ all }) {
        for (const request of all) {
          const { span } = request.root;
          if (!services.has(span.service)) continue;
          const shape = loneShape(request);
          if (shape) lone.push({ span, label: shape });
          else if (span.kind === 'server' || span.kind === 'consumer')
            served.push({ span, label: request.route });
        }
      },
      *end() {
        const requests = groupBy(served, processOf);
        for (const [process, calls] of groupBy(lone, processOf))
          yield* inside(requests.get(process) ?? [], calls);
      },
    };
  },
};

function processOf({ span: { service, resource } }: Seen): string {
  const instance = resource['service.instance.id'] ?? resource['process.pid'];
  return typeof instance === 'object' ? service : `${service}\n${instance}`;
}

function loneShape({ root, calls, otherCalls }: Request): string | undefined {
  const { span, children } = root;
  if (span.kind !== 'client' || span.parentSpanId || span.links.length > 0) return undefined;
  // A test that calls its own app.
  if (children.some((child) => child.span.kind === 'server' && child.span.service === span.service))
    return undefined;
  return [...calls, ...otherCalls].find(movesData)?.shape;
}

function* inside(requests: Seen[], calls: Seen[]): Iterable<Sighting> {
  requests.sort((a, b) => a.span.startMs - b.span.startMs);
  const byRoute = groupBy(requests, (request) => request.label);
  // Of the requests that have started by each one, the one that ends last.
  let longest = requests[0] as Seen;
  const open = requests.map((it) => (longest = endOf(it.span) > endOf(longest.span) ? it : longest));
  const routeAround = ({ span }: Seen): string | undefined => {
    const index = lastStartedBy(requests, span.startMs + CLOCK_STEP_MS);
    const covers = (it?: Seen): boolean => it !== undefined && endOf(it.span) + CLOCK_STEP_MS >= endOf(span);
    return [requests[index], open[index]].find(covers)?.label;
  };

  for (const [shape, alike] of groupBy(calls, (call) => call.label)) {
    const around = groupBy(alike, routeAround);
    if ((around.get(undefined)?.length ?? 0) > alike.length * (1 - INSIDE)) continue;
    for (const [route, within] of around) {
      if (route === undefined || within.length < (byRoute.get(route)?.length ?? 0) * FOR_EACH_REQUEST)
        continue;
      for (const { span } of within) {
        yield {
          service: span.service,
          key: '',
          nodes: [alone(span)],
          summary: (count) =>
            `${counted(count, 'call starts a trace of its own', 'calls start traces of their own')} while the service is serving a request, such as ${quoted(shape)} during ${quoted(route)}. The request's trace lacks them, so the speed rules cannot see them.`,
          fix: "Pass the request's context to the call: in Go, QueryContext and NewRequestWithContext. In a thread, a pool or a callback, carry the context over.",
        };
      }
    }
  }
}
