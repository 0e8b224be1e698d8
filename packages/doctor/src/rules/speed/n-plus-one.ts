import { fact } from '../../conventions/attributes.js';
import { maskIds } from '../../conventions/identifiers.js';
import { groupBy } from '../../group-by.js';
import { type Call, isAcquire } from '../../requests/call.js';
import type { Request } from '../../requests/request.js';
import { roundsOf } from '../../requests/rounds.js';
import { endOf } from '../../trace/tree.js';
import { counted, quoted } from '../../wording.js';
import { costIn, type Rule } from '../rule.js';

const PIPELINED = /redis|valkey/;

const FIXES = {
  query:
    'Fetch all the rows in one query (IN, a join or an aggregate), or batch the look-ups with a data loader. Running them at once does not make them fewer.',
  call: 'Ask for all the items in one call to a batch endpoint, or cache the answers.',
};

export const nPlusOne: Rule<{ minCount: number; minShare: number; sureCount: number }> = {
  id: 'n-plus-one',
  severity: 'error',
  lab: 'n-plus-one',
  // From `sureCount` on, the load on the database is a fault, however long the request waited for other things.
  thresholds: { minCount: 5, minShare: 0.1, sureCount: 50 },
  *find({ requests }, { minCount, minShare, sureCount }) {
    for (const request of requests) {
      if (request.mostAlike < minCount) continue;
      const loops = loopsIn(request, minCount);
      const calls = loops.flatMap((loop) => loop.calls);
      const [first] = loops;
      if (!first) continue;
      const place = costIn(
        request,
        request.timeIn(calls.map((call) => call.wrapper)) + waitFor(calls, request),
      );
      const sure = first.calls.length >= sureCount && place.cost.timeMs > 0;
      if (place.cost.share < minShare && !sure) continue;
      yield {
        ...place,
        // Masked again for the port, which changes from one test run to the next.
        key: maskIds(first.shape),
        nodes: calls.map((call) => call.node),
        summary: () => `One request ${loops.slice(0, 3).map(describe).join(', and ')}.`,
        fix: FIXES[first.type],
      };
    }
  },
};

interface Loop {
  shape: string;
  type: Call['type'];
  calls: Call[];
}

/**
 * Calls that differ only in an id are a loop from `minCount` on. Where the spans leave room for doubt (the
 * calls differ in a name, or their text is unseen) it takes twice as many: a few may be a fixed set.
 */
function loopsIn(request: Request, minCount: number): Loop[] {
  const candidates = request.calls.filter(
    ({ effect, retry, batch, paging }) =>
      (effect === 'read' || effect === 'write') && !retry && !batch && paging !== 'surely',
  );
  if (candidates.length < minCount) return [];
  // When a transaction is tried again, its queries that went well are repeated too.
  const attempts = request.calls.filter((call) => call.retry).length + 1;
  const loops: Loop[] = [];
  for (const [family, members] of groupBy(candidates, (call) => call.family)) {
    if (members.length < minCount) continue;
    const byShape = groupBy(members, (call) => call.shape);
    const precise = [...byShape].filter(([, calls]) => calls[0]?.precise && isLoop(calls, minCount));
    const groups =
      precise.length === 0 && isLoop(members, minCount * 2) ? [[family, members] as const] : precise;
    for (const [shape, calls] of groups) {
      if (calls.length !== attempts) loops.push({ shape, calls, type: calls[0]?.type ?? 'query' });
    }
  }
  return loops.sort((a, b) => b.calls.length - a.calls.length || a.shape.localeCompare(b.shape));
}

function isLoop(calls: Call[], minCount: number): boolean {
  const [first] = calls;
  if (!first || calls.length < minCount) return false;
  // Commands sent to Redis at once share one round trip, though each has a span.
  if (PIPELINED.test(fact(first.node.span, 'dbSystem')) && !inTurn(calls, 0)) return false;
  // The very same call again is a duplicate or a poll.
  if (new Set(calls.map((call) => call.identity ?? call)).size < minCount) return false;
  return first.paging !== 'if-in-turn' || !inTurn(calls);
}

function inTurn(calls: Call[], slackMs?: number): boolean {
  return roundsOf(calls, slackMs).length > calls.length / 2;
}

/** Queries started at once spend most of their time waiting for one another's connections. */
function waitFor(calls: Call[], request: Request): number {
  const bare = calls.filter((call) => call.type === 'query' && call.wrapper === call.node);
  const parents = new Set(bare.map((call) => call.node.parent));
  const fromMs = bare.reduce((first, { node }) => Math.min(first, node.span.startMs), Infinity);
  const waits = request.nodes.filter(
    ({ span, parent }) => parents.has(parent) && endOf(span) >= fromMs && isAcquire(span),
  );
  return request.timeIn(waits);
}

function describe({ shape, type, calls }: Loop): string {
  const verb = type === 'query' ? 'runs' : 'calls';
  return `${verb} ${quoted(shape)} ${counted(calls.length, 'time')} ${inTurn(calls) ? 'in turn' : 'at once'}`;
}
