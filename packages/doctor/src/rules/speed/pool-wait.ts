import { isAcquire } from '../../conventions/roles.js';
import type { Call } from '../../requests/call.js';
import { duration, quoted } from '../../wording.js';
import { costIn, type Rule } from '../rule.js';

const CROWD = 5;

/** Ignores the time to open a connection, where that has a span of its own. */
export const poolWait: Rule<{ minMs: number; minShare: number; minRate: number }> = {
  id: 'pool-wait',
  severity: 'error',
  lab: 'pool-exhaustion',
  thresholds: { minMs: 100, minShare: 0.3, minRate: 0.1 },
  *find({ requests }, { minMs, minShare }) {
    for (const request of requests) {
      if (request.root.span.durationMs < minMs) continue;
      const waits = request.nodes.filter((node) => isAcquire(node.span));
      if (waits.length === 0) continue;
      // What happens below the span is the opening of a new connection, which is no queue.
      const timeMs = request.timeIn(waits) - request.timeIn(waits.flatMap((node) => node.children));
      const place = costIn(request, timeMs);
      if (timeMs < minMs || place.cost.share < minShare) continue;
      // A request that queues behind its own crowd of queries has an N+1, and that is the fault to mend.
      if (waits.reduce((sum, { span }) => sum + span.durationMs, 0) > timeMs * CROWD) continue;
      const held = callInTransaction(request.allCalls);
      yield {
        ...place,
        key: '',
        nodes: waits.filter((node) => request.timeIn([node]) > 0),
        summary: () =>
          `A request waits ${duration(timeMs)} for a pooled connection.` +
          (held
            ? ` It then holds that connection in a transaction while it calls ${quoted(held.shape)}.`
            : ''),
        fix: held
          ? 'Make the external call first, then open a short transaction. A larger pool only moves the limit.'
          : 'Find what holds connections for long: slow queries, long transactions, many queries at once, a missing release. Enlarge the pool only after that.',
      };
    }
  },
};

export function callInTransaction(calls: readonly Call[]): Call | undefined {
  let open = false;
  return calls.find(({ effect, type }) => {
    if (effect === 'begin' || effect === 'end') open = effect === 'begin';
    return open && type === 'call';
  });
}
