import { isFrameworkSpan, statusOf } from '../../conventions/attributes.js';
import { maskIds } from '../../conventions/identifiers.js';
import type { Request } from '../../requests/request.js';
import { walkCriticalPath } from '../../trace/critical-path.js';
import { endOf, type SpanNode } from '../../trace/tree.js';
import { duration, quoted } from '../../wording.js';
import { costIn, type Rule } from '../rule.js';

interface Gap {
  node: SpanNode;
  startMs: number;
  durationMs: number;
}

export const untracedGap: Rule<{ minMs: number; minShare: number; minRate: number }> = {
  id: 'untraced-gap',
  severity: 'info',
  lab: 'late-init',
  // A cold start or a pause for garbage collection leaves a gap too, but not in most requests.
  thresholds: { minMs: 400, minShare: 0.5, minRate: 0.5 },
  *find({ requests, traces }, { minMs, minShare }) {
    // Where spans are missing, a gap may be one of them.
    const broken = new Set(traces.filter((trace) => trace.roots.length > 1).map((trace) => trace.id));
    for (const request of requests) {
      const { span } = request.root;
      if (span.durationMs < minMs || broken.has(span.traceId) || isStream(request)) continue;
      const gap = longestGap(request);
      if (!gap || gap.durationMs < minMs || isBackoff(gap, request)) continue;
      const place = costIn(request, gap.durationMs);
      if (place.cost.share < minShare) continue;
      const name = maskIds(gap.node.span.name);
      yield {
        ...place,
        key: name,
        nodes: [gap.node],
        summary: () =>
          `No span explains ${duration(gap.durationMs)} of ${quoted(name)}, from ${duration(gap.startMs - gap.node.span.startMs)} after its start.`,
        fix: 'Wrap the work there in a span, or add the instrumentation of the library it calls. If the time is CPU, take a profile.',
      };
    }
  },
};

/** A span with nothing below it names its own work, unless it is only a framework's frame. */
function longestGap({ root, nodes }: Request): Gap | undefined {
  if (nodes.every((node) => node === root || isFrameworkSpan(node.span))) return undefined;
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

function isStream({ root: { span } }: Request): boolean {
  const type =
    span.attributes['http.response.header.content-type'] ??
    span.attributes['http.response.header.content_type'];
  return statusOf(span) === 101 || JSON.stringify(type ?? '').includes('event-stream');
}

/** The pause before a retry or the next poll. */
function isBackoff({ startMs }: Gap, { calls }: Request): boolean {
  const before = calls.findLast((call) => endOf(call.node.span) <= startMs + 1);
  const after = calls.find((call) => call.node.span.startMs >= startMs);
  return before !== undefined && after !== undefined && (before.retry || before.shape === after.shape);
}
