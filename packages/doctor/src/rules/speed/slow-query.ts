import { isAcquire, isConnect } from '../../conventions/roles.js';
import { groupBy } from '../../group-by.js';
import { isDataQuery } from '../../requests/call.js';
import { duration, quoted } from '../../wording.js';
import { costIn, type Rule } from '../rule.js';

const WAITS_BY_DESIGN = /^(?:b[lrz]m?(?:pop|move)\w*|xread\w*|p?subscribe|listen|wait|watch|getMore)\b/i;

/** So many of one query slow one another down. The fault is their number. */
const CROWD = 10;

/** Ignores commands that wait by design, such as `BLPOP`. */
export const slowQuery: Rule<{ minMs: number; minRate: number }> = {
  id: 'slow-query',
  severity: 'warning',
  lab: 'missing-index',
  thresholds: { minMs: 500, minRate: 0.05 },
  *find({ requests }, { minMs }) {
    for (const request of requests) {
      if (request.root.span.durationMs < minMs) continue;
      const queries = request.calls.filter(isDataQuery);
      for (const [shape, calls] of groupBy(queries, (call) => call.shape)) {
        if (calls.length >= CROWD || WAITS_BY_DESIGN.test(shape)) continue;
        for (const { node } of calls) {
          const waits = node.children.filter(({ span }) => isAcquire(span) || isConnect(span));
          const ownMs = waits.reduce((ms, { span }) => ms - span.durationMs, node.span.durationMs);
          const timeMs = request.timeIn([node]) - request.timeIn(waits);
          if (ownMs < minMs || timeMs < ownMs / 2) continue;
          yield {
            ...costIn(request, timeMs),
            key: shape,
            nodes: [node],
            summary: () => `One query takes ${duration(ownMs)}: ${quoted(shape)}.`,
            fix: 'Read its plan with EXPLAIN. Add the index that it lacks, read fewer rows, or keep the result up to date on write. If the plan is good, look for a lock.',
          };
        }
      }
    }
  },
};
