import { fact, isFrameworkSpan, statusOf } from '../../conventions/attributes.js';
import { maskIds } from '../../conventions/identifiers.js';
import { isAcquire, isAsgiEvent, isConnect, usesDatabase } from '../../conventions/roles.js';
import { hasStall } from '../../conventions/stalls.js';
import type { Request } from '../../requests/request.js';
import { walkCriticalPath } from '../../trace/critical-path.js';
import { endOf, type SpanNode } from '../../trace/tree.js';
import { duration, quoted } from '../../wording.js';
import { costIn, type Rule } from '../rule.js';
import { callInTransaction } from './pool-wait.js';

/** How soon after a gap the span that ends it starts. */
const NEAR_MS = 5;
/** The start of an answer, its body, and the end of the body. */
const MOST_ASGI_SENDS = 3;

interface Gap {
  node: SpanNode;
  startMs: number;
  durationMs: number;
}

/** Ignores pauses before a retry, streams, and services that trace only their requests. */
export const untracedGap: Rule<{ minMs: number; minShare: number; minRate: number }> = {
  id: 'untraced-gap',
  severity: 'info',
  lab: 'first-span',
  // A cold start or a pause for garbage collection leaves a gap too, but not in most requests.
  thresholds: { minMs: 400, minShare: 0.5, minRate: 0.5 },
  *find({ requests, traces }, { minMs, minShare }) {
    // Where spans are missing, a gap may be one of them.
    const broken = new Set(traces.filter((trace) => trace.roots.length > 1).map((trace) => trace.id));
    for (const request of requests) {
      const { span } = request.root;
      if (span.durationMs < minMs || broken.has(span.traceId) || request.isPage || isStream(request))
        continue;
      if (hasStall(span)) continue;
      const gap = longestGap(request);
      if (!gap || gap.durationMs < minMs || isBackoff(gap, request)) continue;
      const place = costIn(request, gap.durationMs);
      if (place.cost.share < minShare) continue;
      const name = maskIds(gap.node.span.name);
      const pooled = endsAtFirstQuery(gap, request);
      const held = pooled && callInTransaction(request.allCalls);
      yield {
        ...place,
        key: name,
        nodes: [gap.node],
        summary: () =>
          `No span explains ${duration(gap.durationMs)} of ${quoted(name)}, from ${duration(gap.startMs - gap.node.span.startMs)} after its start.` +
          (pooled
            ? ' The gap ends at the first query, so the likely cause is a wait for a connection from the pool.'
            : '') +
          (held
            ? ` The request then holds its connection in a transaction while it calls ${quoted(held.shape)}.`
            : ''),
        fix: pooled
          ? "Check the pool's wait time, and find what holds its connections: long transactions, external calls made inside them, a missing release. If the pool is idle, wrap the work before the query in a span."
          : 'Wrap the work there in a span, or add the instrumentation of the library it calls. If the time is CPU, take a profile.',
      };
    }
  },
};

/** A span with nothing below it names its own work, unless it is only a framework's frame. */
function longestGap({ root, nodes, isBare }: Request): Gap | undefined {
  if (isBare) return undefined;
  const own = new Set(nodes);
  let longest: Gap | undefined;
  walkCriticalPath(
    root,
    (node, startMs, durationMs) => {
      const { span, children } = node;
      if (!own.has(node) || span.kind === 'client' || span.kind === 'producer') return;
      if (children.length === 0 && !isFrameworkSpan(span)) return;
      if (durationMs > (longest?.durationMs ?? 0)) longest = { node, startMs, durationMs };
    },
    (child) => own.has(child) || child.span.kind === 'server',
  );
  return longest;
}

/** Most drivers start a query's span only once they have a connection. Where the wait has a span, it is no gap. */
function endsAtFirstQuery({ startMs, durationMs }: Gap, { nodes }: Request): boolean {
  const spans = nodes.map(({ span }) => span).filter((span) => usesDatabase(span) || isAcquire(span));
  const [first] = spans.sort((a, b) => a.startMs - b.startMs);
  if (
    !first ||
    isAcquire(first) ||
    isConnect(first) ||
    /redis|valkey|memcached|sqlite/.test(fact(first, 'dbSystem'))
  )
    return false;
  return Math.abs(first.startMs - startMs - durationMs) <= NEAR_MS;
}

function isStream({ root: { span }, nodes }: Request): boolean {
  const sends = nodes.filter((node) => isAsgiEvent(node.span) && node.span.name.endsWith('send'));
  if (sends.length > MOST_ASGI_SENDS) return true;
  const type =
    span.attributes['http.response.header.content-type'] ??
    span.attributes['http.response.header.content_type'];
  return statusOf(span) === 101 || JSON.stringify(type ?? '').includes('event-stream');
}

/** The pause before a retry or the next poll. */
function isBackoff({ startMs }: Gap, { allCalls: calls }: Request): boolean {
  const before = calls.findLast((call) => endOf(call.node.span) <= startMs + 1);
  const after = calls.find((call) => call.node.span.startMs >= startMs);
  return before !== undefined && after !== undefined && (before.retry || before.shape === after.shape);
}
