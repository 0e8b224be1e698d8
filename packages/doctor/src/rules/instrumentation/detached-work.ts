import { fact } from '../../conventions/attributes.js';
import { maskIds } from '../../conventions/identifiers.js';
import { addressOf } from '../../conventions/url.js';
import type { Span } from '../../model.js';
import type { Request } from '../../requests/request.js';
import type { Trace } from '../../requests/traces.js';
import { endOf } from '../../trace/tree.js';
import { counted, quoted } from '../../wording.js';
import type { Rule } from '../rule.js';

const ID_KEY = /[._]id$|[a-z]Id$/;
/** Ids that outlive one piece of work, so that sharing one proves nothing. */
const LASTING_ID =
  /user|session|tenant|account|customer|org|client|service|host|process|thread|instance|container|worker|consumer|partition|device|project|app|connection/i;
const CLOCK_SKEW_MS = 1000;
/** A retried request repeats its id. An id in more requests than this names something they merely share. */
const MAX_ORIGINS = 3;

interface Origin {
  request: Request;
  span: Span;
}

export const detachedWork: Rule<{ maxDelayMs: number }> = {
  id: 'detached-work',
  severity: 'warning',
  lab: 'lost-context',
  thresholds: { maxDelayMs: 60_000 },
  *find({ traces }, { maxDelayMs }) {
    const starts = unlinkedStarts(traces);
    const origins = originsOf(traces, starts);
    for (const [work, clues] of starts) {
      const { span } = work.root;
      const follows = (origin: Origin): boolean =>
        origin.span.traceId !== span.traceId &&
        (work.isJob
          ? span.startMs >= origin.span.startMs - CLOCK_SKEW_MS &&
            span.startMs <= endOf(origin.span) + maxDelayMs
          : span.service !== origin.span.service &&
            span.startMs >= origin.span.startMs - 1 &&
            endOf(span) <= endOf(origin.span) + 1);
      for (const clue of clues) {
        const candidates = origins.get(clue) ?? [];
        const origin = candidates.length <= MAX_ORIGINS ? candidates.find(follows) : undefined;
        if (!origin) continue;
        yield {
          service: span.service,
          route: work.route,
          key: '',
          nodes: [work.root],
          summary: (count) =>
            `${quoted(maskIds(span.name))} starts a trace of its own ${counted(count, 'time')}, though ${quoted(origin.request.route)} caused it: they share ${quoted(clue.slice(0, clue.indexOf('\n')))}.`,
          fix: work.isJob
            ? 'Put the trace context into the job or message when you hand it over, and continue it in the worker, as the parent or as a link.'
            : 'Send the traceparent header with the call, let proxies pass it on, and use the same propagator on both sides.',
        };
        break;
      }
    }
  },
};

/** Work that starts a trace and is tied to no other, with the clues that could name its cause. */
function unlinkedStarts(traces: Trace[]): Map<Request, string[]> {
  const linked = new Set<string>();
  for (const { id, nodes } of traces) {
    for (const { span } of nodes) {
      for (const link of span.links) if (link.traceId !== id) linked.add(id).add(link.traceId);
    }
  }
  const starts = new Map<Request, string[]>();
  for (const { id, requests } of traces) {
    if (linked.has(id)) continue;
    for (const request of requests) {
      const { span } = request.root;
      if (span.parentSpanId) continue;
      starts.set(request, request.isJob ? [...idsOf(span), ...queueOf(span, 'consumer')] : urlOf(span));
    }
  }
  return starts;
}

/** For each clue, the requests that could have caused work with it: one span for each trace. */
function originsOf(traces: Trace[], starts: Map<Request, string[]>): Map<string, Origin[]> {
  const origins = new Map<string, Origin[]>();
  for (const clues of starts.values()) for (const clue of clues) origins.set(clue, []);
  const anyJob = [...starts.keys()].some((request) => request.isJob);
  const note = (clues: string[], request: Request, span: Span): void => {
    for (const clue of clues) {
      const known = origins.get(clue);
      if (known && known.at(-1)?.span.traceId !== span.traceId) known.push({ request, span });
    }
  };
  for (const request of traces.flatMap((trace) => trace.requests)) {
    for (const { type, node } of request.calls) {
      if (type === 'call' && node.children.length === 0) note(urlOf(node.span), request, node.span);
    }
    if (!anyJob) continue;
    // Reading a record starts no work on it.
    const causes = !request.isJob && !/^(?:GET|HEAD) /.test(request.route);
    for (const { span, children } of request.nodes) {
      if (causes || span.kind === 'producer') note(idsOf(span), request, span);
      if (children.length === 0) note(queueOf(span, 'producer'), request, span);
    }
  }
  return origins;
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

function urlOf(span: Span): string[] {
  const { path } = addressOf(span);
  return path ? [`url.path\n${fact(span, 'method')} ${path}`] : [];
}
