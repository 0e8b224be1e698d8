import { maskIds } from '../../conventions/identifiers.js';
import { groupBy } from '../../group-by.js';
import type { Call } from '../../requests/call.js';
import { endOf } from '../../trace/tree.js';
import { counted, quoted } from '../../wording.js';
import { costIn, type Rule } from '../rule.js';

const PAUSE_MS = 40;
const LONG_PAUSE_MS = 250;

/** Ignores polling, retries, a read after a write, and queries whose values are not recorded. */
export const duplicateCall: Rule<{ minCount: number; minShare: number; sureCount: number }> = {
  id: 'duplicate-call',
  severity: 'warning',
  lab: 'slow-ttfb',
  thresholds: { minCount: 2, minShare: 0.05, sureCount: 5 },
  *find({ requests }, { minCount, minShare, sureCount }) {
    for (const request of requests) {
      if (request.mostAlike < minCount) continue;
      for (const calls of repeatedReads(request.calls)) {
        const [first] = calls;
        if (!first || calls.length < minCount || isPolling(calls)) continue;
        const all = request.timeIn(calls.map((call) => call.wrapper));
        const place = costIn(request, (all * (calls.length - 1)) / calls.length);
        const sure = calls.length >= sureCount && calls.every((call) => request.awaits(call));
        if (place.cost.share < minShare && !sure) continue;
        yield {
          ...place,
          key: maskIds(first.family),
          nodes: calls.map((call) => call.node),
          summary: (count) =>
            `One request makes the very same ${first.type} ${counted(count, 'time')}: ${quoted(first.shape)}.`,
          fix: 'Ask once and pass the answer on, or cache it until the request ends. If it seldom changes, cache it across requests.',
        };
      }
    }
  },
};

/** Reads grouped by what they ask. After a write to a database or a service, asking it again is fair. */
function repeatedReads(calls: Call[]): Iterable<Call[]> {
  const writes = new Map<string, number>();
  const groups = groupBy(calls, (call) => {
    const target = call.type === 'query' ? '' : (/ ([^/]*)/.exec(call.shape)?.[1] ?? '');
    if (call.effect === 'write') writes.set(target, (writes.get(target) ?? 0) + 1);
    const comparable = call.effect === 'read' && call.identity && !call.retry;
    return comparable ? `${writes.get(target) ?? 0} ${call.identity}` : '';
  });
  groups.delete('');
  return groups.values();
}

/** A poll comes from one place in the code, and pauses before each new try. */
function isPolling(calls: Call[]): boolean {
  const pauseMs = calls.length > 2 ? PAUSE_MS : LONG_PAUSE_MS;
  return calls.every(({ wrapper }, index) => {
    const before = calls[index - 1]?.wrapper;
    if (!before) return true;
    return (
      before.parent?.span.name === wrapper.parent?.span.name &&
      wrapper.span.startMs - endOf(before.span) >= pauseMs
    );
  });
}
