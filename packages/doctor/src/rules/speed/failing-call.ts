import { fact, statusOf } from '../../conventions/attributes.js';
import { maskIds } from '../../conventions/identifiers.js';
import { isMarkedFailed } from '../../conventions/roles.js';
import { groupBy } from '../../group-by.js';
import type { Call } from '../../requests/call.js';
import { CLOCK_STEP_MS } from '../../requests/rounds.js';
import { endOf } from '../../trace/tree.js';
import { counted, duration, quoted } from '../../wording.js';
import { costIn, type Rule } from '../rule.js';

/** One failure is what retries are for, unless it took this many times `minMs` to fail. */
const LONE_FAILURE = 4;

interface Retried {
  call: Call;
  /** From its end to the next try, if the request made no other call in between. */
  pauseMs: number;
}

/** Ignores a single quick failure, and 4xx responses other than 408 and 429. */
export const failingCall: Rule<{ minCount: number; minMs: number; minShare: number; minRate: number }> = {
  id: 'failing-call',
  severity: 'warning',
  lab: 'retry-storm',
  thresholds: { minCount: 2, minMs: 25, minShare: 0.2, minRate: 0.1 },
  *find({ requests }, { minCount, minMs, minShare }) {
    for (const request of requests) {
      if (request.root.span.durationMs < minMs) continue;
      if (!request.calls.some(hasFailed) && !request.otherCalls.some(hasFailed)) continue;
      const retried = retriedIn(request.allCalls).filter(({ call }) => request.awaits(call));
      for (const [shape, tries] of groupBy(retried, ({ call }) => call.shape)) {
        const nodes = tries.map(({ call }) => call.node);
        const failingMs = request.timeIn(nodes);
        if (failingMs === 0 || (tries.length < minCount && failingMs < minMs * LONE_FAILURE)) continue;
        const timeMs = tries.reduce((sum, { pauseMs }) => sum + pauseMs, failingMs);
        const place = costIn(request, timeMs);
        if (timeMs < minMs || place.cost.share < minShare) continue;
        const status = nodes[0] && statusOf(nodes[0].span);
        yield {
          ...place,
          key: maskIds(shape),
          nodes,
          summary: (count) =>
            `${quoted(shape)} fails ${counted(count, 'time')}${status ? ` (status ${status})` : ''} in one request, and is tried again. The failures and the pauses after them take ${duration(timeMs)}.`,
          fix: 'Find out why it fails: the retries hide that from the caller, and add to the load. Until then, give each try a shorter timeout, and limit the retries with a budget or a circuit breaker.',
        };
      }
    }
  },
};

/** A 4xx is an answer, such as "not there" or "sign in first", unless it says to come back later. */
function hasFailed({ retry, node: { span } }: Call): boolean {
  if (!retry) return false;
  const status = statusOf(span);
  return status >= 300 ? status >= 500 || status === 408 || status === 429 : isMarkedFailed(span);
}

/** The failed calls after whose end the same thing was asked again. */
function retriedIn(calls: readonly Call[]): Retried[] {
  const retried: Retried[] = [];
  const next = new Map<string, Call>();
  for (let index = calls.length - 1; index >= 0; index--) {
    const call = calls[index] as Call;
    const { span } = call.node;
    const asks = call.identity ?? `${call.shape} ${fact(span, 'url')}`;
    const again = next.get(asks);
    next.set(asks, call);
    const pauseMs = again ? again.node.span.startMs - endOf(span) : -Infinity;
    if (pauseMs < -CLOCK_STEP_MS || !hasFailed(call)) continue;
    retried.push({ call, pauseMs: again === calls[index + 1] ? Math.max(0, pauseMs) : 0 });
  }
  return retried.reverse();
}
