import { maskIds } from '../../conventions/identifiers.js';
import { groupBy } from '../../group-by.js';
import { concurrencyOf } from '../../requests/concurrency.js';
import { counted, duration, quoted } from '../../wording.js';
import { costIn, type Rule } from '../rule.js';

/** Calls quicker than this overlap by chance, as the caller gets round to them. */
const MIN_CALL_MS = 10;

/** Ignores queries, batches and paging. */
export const limitedConcurrency: Rule<{ minCount: number; minGainMs: number; minShare: number }> = {
  id: 'limited-concurrency',
  severity: 'warning',
  lab: 'waterfall',
  thresholds: { minCount: 6, minGainMs: 50, minShare: 0.1 },
  *find({ requests }, { minCount, minGainMs, minShare }) {
    for (const request of requests) {
      if (request.calls.length + request.otherCalls.length < minCount) continue;
      if (request.root.span.durationMs < minGainMs) continue;
      // Queries are held back by their pool, and bulk work by its author, both for good reason.
      const candidates = request.allCalls.filter(
        ({ type, batch, paging, retry }) => type !== 'query' && !batch && !paging && !retry,
      );
      for (const [family, calls] of groupBy(candidates, (call) => call.family)) {
        if (calls.length < minCount) continue;
        const { peak, limited, medianMs } = concurrencyOf(calls);
        if (!limited || medianMs < MIN_CALL_MS) continue;
        const totalMs = request.timeIn(calls.map((call) => call.wrapper));
        const gainMs = totalMs - calls.reduce((most, { node }) => Math.max(most, node.span.durationMs), 0);
        const place = costIn(request, gainMs);
        if (gainMs < minGainMs || place.cost.share < minShare) continue;
        yield {
          ...place,
          key: maskIds(family),
          nodes: calls.map((call) => call.node),
          summary: (count) =>
            `${counted(count, 'call')} to ${quoted(family)} run ${peak} at a time: the others start as earlier ones end. Starting them together saves up to ${duration(gainMs)} of ${duration(totalMs)}.`,
          fix: "Find the limit: a pool of workers, a semaphore, or the client's connections for each host. Raise it if the callee can take the load, or ask for the items in one call.",
        };
      }
    }
  },
};
