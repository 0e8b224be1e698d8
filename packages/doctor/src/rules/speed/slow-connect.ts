import { fact } from '../../conventions/attributes.js';
import { isConnect } from '../../conventions/roles.js';
import type { SpanNode } from '../../trace/tree.js';
import { counted, duration, quoted } from '../../wording.js';
import { costIn, type Rule } from '../rule.js';

/** Ignores a pool's first connections. */
export const slowConnect: Rule<{ minMs: number; habitMs: number; minShare: number; minRate: number }> = {
  id: 'slow-connect',
  severity: 'warning',
  // A pool's first connections are opened by some request. From `habitMs` on, it takes several requests to count.
  thresholds: { minMs: 250, habitMs: 10, minShare: 0.5, minRate: 0.5 },
  *find({ requests }, { minMs, habitMs, minShare }) {
    const leastMs = Math.min(minMs, habitMs);
    for (const request of requests) {
      if (request.root.span.durationMs < leastMs) continue;
      const connects = outermost(
        request.nodes.filter((node) => node !== request.root && isConnect(node.span)),
      );
      const span = connects[0]?.span;
      if (!span) continue;
      const timeMs = request.timeIn(connects);
      const place = costIn(request, timeMs);
      if (timeMs < leastMs || place.cost.share < minShare) continue;
      const peer = fact(span, 'dbSystem') || fact(span, 'host');
      yield {
        ...place,
        key: '',
        nodes: connects,
        faint: timeMs < minMs,
        summary: (count) =>
          `A request spends ${duration(timeMs)} opening ${count === 1 ? 'a connection' : counted(count, 'connection')}${peer && ` to ${quoted(peer)}`}, in ${quoted(span.name)}.`,
        fix: 'Keep connections open between requests, with a pool or keep-alive, and open the first ones at start-up. If one connect is slow in itself, look at DNS, TLS and the authentication.',
      };
    }
  },
};

/** A driver's connect holds those of TLS and TCP, at times with a span in between. */
function outermost(connects: SpanNode[]): SpanNode[] {
  const all = new Set<SpanNode | undefined>(connects);
  return connects.filter(({ parent }) => !all.has(parent) && !all.has(parent?.parent));
}
