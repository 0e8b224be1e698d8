import { fact } from '../../conventions/attributes.js';
import { maskIds } from '../../conventions/identifiers.js';
import { addressOf } from '../../conventions/url.js';
import { groupBy } from '../../group-by.js';
import type { Span } from '../../model.js';
import type { Request } from '../../requests/request.js';
import { CLOCK_STEP_MS } from '../../requests/rounds.js';
import { alone, endOf } from '../../trace/tree.js';
import { counted, quoted } from '../../wording.js';
import type { Rule, Sighting } from '../rule.js';
import { lastStartedBy } from './timeline.js';

const ID_KEY = /[._]id$|[a-z]Id$/;
/** Ids that outlive one piece of work, so that sharing one proves nothing. */
const LASTING_ID =
  /user|session|tenant|account|customer|org|client|service|host|process|thread|instance|container|worker|consumer|partition|device|project|app|connection/i;
const CLOCK_SKEW_MS = 1000;
/** A retried request repeats its id. An id in more requests than this names something they merely share. */
const MAX_ORIGINS = 3;

/** A server may end its span this long after its caller has the answer. */
const LINGER_MS = 10;
/** How many of the calls to one URL that started last are tried as a request's cause. */
const MAX_OVERLAP = 20;

/** A span that could have caused other work, with the route and the root of its request. */
interface Origin {
  span: Span;
  route: string;
  root: Span;
}

/** Work that starts a trace. */
interface Start {
  span: Span;
  route: string;
  isJob: boolean;
}

/**
 * Matches work to a request by a shared id attribute, queue or URL. Ignores linked traces, scheduled jobs, and the
 * ids of users and sessions.
 */
export const detachedWork: Rule<{ maxDelayMs: number }> = {
  id: 'detached-work',
  severity: 'warning',
  lab: 'lost-context',
  thresholds: { maxDelayMs: 60_000 },
  watch({ spans }, { maxDelayMs }) {
    const linked = new Set<string>();
    const jobClues = new Set<string>();
    for (const span of spans) {
      for (const { traceId } of span.links)
        if (traceId !== span.traceId) linked.add(span.traceId).add(traceId);
      if (!span.parentSpanId && span.kind !== 'server')
        for (const clue of cluesOfJob(span)) jobClues.add(clue);
    }
    const starts: Start[] = [];
    const calls: Origin[] = [];
    const causes = new Map<string, Origin[]>();
    return {
      see({ all }) {
        for (const request of all) {
          const { root, route, isJob } = request;
          if (!root.span.parentSpanId && !linked.has(root.span.traceId))
            starts.push({ span: root.span, route, isJob });
          noteUnanswered(request, calls);
          if (jobClues.size > 0) noteCauses(request, jobClues, causes);
        }
      },
      *end() {
        const byUrl = groupBy(
          calls.sort((a, b) => a.span.startMs - b.span.startMs),
          ({ span }) => urlOf(span),
        );
        byUrl.delete('');
        for (const start of starts) {
          const cause = start.isJob
            ? causeOfJob(start.span, causes, maxDelayMs)
            : callerOf(start.span, byUrl);
          if (cause) yield sightingOf(start, ...cause);
        }
      },
    };
  },
};

function noteUnanswered({ root, route, calls }: Request, origins: Origin[]): void {
  for (const { type, node } of calls) {
    if (
      type !== 'call' ||
      node.children.some(({ span }) => span.kind === 'server' || span.service !== node.span.service)
    )
      continue;
    origins.push({ span: node.span, route, root: root.span });
  }
}

/** For each clue that some job has, the spans that could have caused it: one for each trace. */
function noteCauses(request: Request, wanted: Set<string>, causes: Map<string, Origin[]>): void {
  const { route } = request;
  // Reading a record starts no work on it.
  const writes = !request.isJob && !request.isPage && !/^(?:GET|HEAD) /.test(route);
  for (const { span, children } of request.nodes) {
    const ids = writes || span.kind === 'producer' ? idsOf(span) : [];
    for (const clue of children.length === 0 ? [...ids, ...queueOf(span, 'producer')] : ids) {
      if (!wanted.has(clue)) continue;
      const known = causes.get(clue) ?? [];
      if (known.length > MAX_ORIGINS || known.at(-1)?.span.traceId === span.traceId) continue;
      causes.set(clue, [...known, { span, route, root: request.root.span }]);
    }
  }
}

function causeOfJob(
  job: Span,
  causes: Map<string, Origin[]>,
  maxDelayMs: number,
): [Origin, string] | undefined {
  if (causes.size === 0) return undefined;
  for (const clue of cluesOfJob(job)) {
    const candidates = causes.get(clue) ?? [];
    const origin = candidates.find(
      ({ span }) =>
        span.traceId !== job.traceId &&
        job.startMs >= span.startMs - CLOCK_SKEW_MS &&
        job.startMs <= endOf(span) + maxDelayMs,
    );
    if (origin && candidates.length <= MAX_ORIGINS) return [origin, clue.slice(0, clue.indexOf('\n'))];
  }
  return undefined;
}

/** A call to this request's URL, with no callee in its own trace, that was open while the request was served. */
function callerOf(served: Span, byUrl: Map<string, Origin[]>): [Origin, string] | undefined {
  const calls = byUrl.size > 0 && served.kind === 'server' ? byUrl.get(urlOf(served)) : undefined;
  if (!calls) return undefined;
  const last = lastStartedBy(calls, served.startMs + CLOCK_STEP_MS);
  const origin = calls.slice(Math.max(0, last - MAX_OVERLAP), last + 1).findLast(
    ({ span, root }) =>
      span.traceId !== served.traceId &&
      // A service that passes each URL on, as a proxy does, is not calling itself.
      !(root !== span && span.service === served.service && urlOf(root) === urlOf(served)) &&
      served.startMs < endOf(span) &&
      endOf(served) <= endOf(span) + Math.min(LINGER_MS, CLOCK_STEP_MS + span.durationMs / 2),
  );
  return origin && [origin, 'url.path'];
}

function sightingOf({ span, route, isJob }: Start, origin: Origin, shared: string): Sighting {
  return {
    service: span.service,
    route,
    key: '',
    nodes: [alone(span)],
    summary: (count) =>
      `${quoted(maskIds(span.name))} starts a trace of its own ${counted(count, 'time')}, though ${quoted(origin.route)} caused it: they share ${quoted(shared)}.`,
    fix: isJob
      ? 'Put the trace context into the job or message when you hand it over, and continue it in the worker, as the parent or as a link.'
      : 'Send the traceparent header with the call, let proxies pass it on, and set the same propagator on both sides. Go has no propagator by default.',
  };
}

function cluesOfJob(span: Span): string[] {
  return [...idsOf(span), ...queueOf(span, 'consumer')];
}

function idsOf({ attributes }: Span): string[] {
  const clues: string[] = [];
  for (const key in attributes) {
    const value = attributes[key];
    const usable = (typeof value === 'string' && value !== '') || typeof value === 'number';
    if (usable && ID_KEY.test(key) && !LASTING_ID.test(key)) clues.push(`${key}\n${value}`);
  }
  return clues;
}

/** A span that only polls a queue has no cause. */
function queueOf(span: Span, kind: Span['kind']): string[] {
  const queue =
    span.kind === kind && fact(span, 'messagingOperation') !== 'receive' && fact(span, 'destination');
  return queue ? [`messaging.destination.name\n${queue}`] : [];
}

function urlOf(span: Span): string {
  const { path } = addressOf(span);
  return path && `${fact(span, 'method')} ${path}`;
}
