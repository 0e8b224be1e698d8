import { hasLocalParent } from '../../requests/request.js';
import type { Trace } from '../../requests/traces.js';
import { endOf } from '../../trace/tree.js';
import { counted, quoted } from '../../wording.js';
import type { Rule } from '../rule.js';

/** Ignores remote or sampled-out parents, and traces that are still arriving. */
export const orphanSpan: Rule = {
  id: 'orphan-span',
  severity: 'warning',
  lab: 'dropped-spans',
  thresholds: {},
  *find({ traces }, _thresholds, { live, isSettled }) {
    for (const trace of traces) {
      if (!trace.roots.some((node) => hasLocalParent(node.span))) continue;
      // Where a cycle was cut, the parent did arrive.
      const arrived = new Set<string | undefined>(trace.nodes.map(({ span }) => span.spanId));
      const orphans = trace.roots.filter(
        ({ span }) => hasLocalParent(span) && !arrived.has(span.parentSpanId),
      );
      const settled = isSettled(trace.startMs + trace.durationMs);
      if (live && !settled) continue;
      const answered = lastAnswers(trace);
      for (const node of orphans) {
        const { span } = node;
        // A parent ends, and so is sent, before the request around it. Once that is here, the parent is lost.
        if (!settled && endOf(span) > (answered.get(span.service) ?? 0)) continue;
        yield {
          service: span.service,
          key: '',
          nodes: [node],
          summary: (count) =>
            `The parent of ${counted(count, 'span')}, such as ${quoted(span.name)}, was made in the same process and never arrived.`,
          fix: 'Spans are being lost. Enlarge the export queue (OTEL_BSP_MAX_QUEUE_SIZE), flush before the process exits, and end every span on every path.',
        };
      }
    }
  },
};

/** For each service, when the last of its requests in this trace ended. */
function lastAnswers({ requests }: Trace): Map<string, number> {
  const ends = new Map<string, number>();
  for (const { root } of requests) {
    if (!root.parent && hasLocalParent(root.span)) continue;
    ends.set(root.span.service, Math.max(ends.get(root.span.service) ?? 0, endOf(root.span)));
  }
  return ends;
}
