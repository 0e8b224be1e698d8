import { groupBy } from '../../group-by.js';
import type { Call } from '../../requests/call.js';
import { type Round, roundsOf } from '../../requests/rounds.js';
import { counted, duration, quoted } from '../../wording.js';
import { costIn, type Rule } from '../rule.js';

/** From this many calls of one shape on, it is a loop, and a matter for `n-plus-one`. */
const LOOP = 5;

/** Ignores writes, transactions, redirects and paging. */
export const serialCalls: Rule<{
  minRounds: number;
  minCallMs: number;
  minGainMs: number;
  minShare: number;
}> = {
  id: 'serial-calls',
  severity: 'warning',
  lab: 'waterfall',
  thresholds: { minRounds: 3, minCallMs: 25, minGainMs: 75, minShare: 0.2 },
  *find({ requests }, { minRounds, minCallMs, minGainMs, minShare }) {
    for (const request of requests) {
      if (request.calls.length < minRounds || request.root.span.durationMs < minGainMs) continue;
      for (const chain of chainsOf(request.calls, minCallMs)) {
        if (chain.length < minRounds) continue;
        const times = chain.map((round) => request.timeIn(round.calls.map((call) => call.wrapper)));
        const totalMs = times.reduce((sum, ms) => sum + ms);
        const gainMs = totalMs - times.reduce((longest, ms) => Math.max(longest, ms));
        const place = costIn(request, gainMs);
        if (gainMs < minGainMs || place.cost.share < minShare) continue;
        yield {
          ...place,
          key: '',
          nodes: chain.flatMap((round) => round.calls.map((call) => call.node)),
          summary: (count) =>
            `${counted(count, 'read')} wait for one another in ${chain.length} rounds: ${chain.slice(0, 4).map(describe).join(', then ')}. ` +
            `If these are independent, starting them together saves up to ${duration(gainMs)} of ${duration(totalMs)}. Merging only the last two rounds saves ${duration(Math.min(...times.slice(-2)))}.`,
          fix: 'Start each call as soon as its inputs are known, and wait for them together (Promise.all, asyncio.gather, errgroup).',
        };
      }
    }
  },
};

/** Runs of slow reads made in turn. A write, a transaction, a retry, a page or a long pause ends a run. */
function chainsOf(calls: Call[], minCallMs: number): Round[][] {
  const byShape = groupBy(calls, (call) => call.shape);
  const pagedFamilies = new Set(calls.filter((call) => call.paging).map((call) => call.family));
  const byFamily = groupBy(calls, (call) => call.family);
  const asked = new Set<string>();
  let inTransaction = false;
  const canMove = (call: Call): boolean => {
    if (call.effect === 'begin' || call.effect === 'end') inTransaction = call.effect === 'begin';
    const again = call.identity !== undefined && asked.has(call.identity);
    if (call.identity) asked.add(call.identity);
    const repeats = byFamily.get(call.family)?.length ?? 0;
    const looped = repeats >= LOOP * 2 || (byShape.get(call.shape)?.length ?? 0) >= LOOP;
    const paged = repeats > 1 && pagedFamilies.has(call.family);
    return call.effect === 'read' && !(call.retry || again || looped || paged || inTransaction);
  };

  const chains: Round[][] = [[]];
  for (const round of roundsOf(calls.filter((call) => call.effect !== 'session'))) {
    const lengthMs = round.endMs - round.startMs;
    if (round.calls.map(canMove).includes(false)) chains.push([]);
    else if (lengthMs >= minCallMs) {
      const before = chains.at(-1)?.at(-1);
      if (before && round.startMs - before.endMs > lengthMs) chains.push([]);
      chains.at(-1)?.push(round);
    }
  }
  return chains;
}

function describe({ calls }: Round): string {
  const first = quoted(calls[0]?.shape.replace(/^(GET|HEAD) [^/]*([^?]+).*/s, '$1 $2') ?? '');
  return calls.length > 1 ? `${first} and ${calls.length - 1} more` : first;
}
