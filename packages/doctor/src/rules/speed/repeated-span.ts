import { maskIds } from '../../conventions/identifiers.js';
import { addressOf } from '../../conventions/url.js';
import { groupBy } from '../../group-by.js';
import { type Call, movesData } from '../../requests/call.js';
import type { Request } from '../../requests/request.js';
import { inTurn } from '../../requests/rounds.js';
import { counted, quoted } from '../../wording.js';
import { costIn, type Rule, type Sighting } from '../rule.js';
import { howOften, loopsIn } from './loops.js';

type Settings = { minCount: number; minShare: number; chattyCount: number };

/** Ignores paging, retries and batches. `chattyCount` is for many different calls to one service. */
export const repeatedSpan: Rule<Settings> = {
  id: 'repeated-span',
  severity: 'warning',
  lab: 'n-plus-one',
  thresholds: { minCount: 5, minShare: 0.1, chattyCount: 15 },
  *find({ requests }, settings) {
    for (const request of requests) {
      if (request.otherCalls.length >= settings.minCount) yield* unnamedLoops(request, settings);
      if (request.calls.length >= settings.chattyCount) yield* chatter(request, settings);
    }
  },
};

/** Client spans that do not say what they ask. A few at once may be a fixed set, so that takes twice as many. */
function* unnamedLoops(request: Request, { minCount, minShare }: Settings): Iterable<Sighting> {
  const candidates = request.otherCalls.filter(
    (call) => call.type === 'unknown' && isSingle(call) && request.awaits(call),
  );
  for (const [shape, calls] of groupBy(candidates, (call) => call.shape)) {
    if (calls.length < minCount) continue;
    const nodes = calls.map((call) => call.node);
    const place = costIn(request, request.timeIn(nodes));
    if (calls.length < minCount * 2 && (place.cost.share < minShare || !inTurn(calls))) continue;
    yield {
      ...place,
      key: shape,
      nodes,
      summary: () =>
        `One request makes the call ${quoted(shape)} ${howOften(calls)}. Its spans have no query or URL, but it looks like one call for each item.`,
      fix: 'Ask for all the items in one call, or cache the answers. With the db.*, http.* or rpc.* attributes on these spans, the doctor can tell a loop from paging.',
    };
  }
}

/** Many different calls to one service, none of them often enough to be a loop. */
function* chatter(request: Request, { minCount, minShare, chattyCount }: Settings): Iterable<Sighting> {
  if (request.isPage) return;
  const looped = new Set(loopsIn(request, minCount).flatMap((loop) => loop.calls));
  const candidates = request.calls.filter(
    (call) => call.type === 'call' && isSingle(call) && !looped.has(call),
  );
  for (const [host, calls] of groupBy(candidates, (call) => addressOf(call.node.span).host)) {
    const kinds = new Set(calls.map((call) => call.shape)).size;
    if (!host || calls.length < chattyCount || kinds * minCount <= calls.length) continue;
    const place = costIn(request, request.timeIn(calls.map((call) => call.wrapper)));
    if (place.cost.share < minShare) continue;
    yield {
      ...place,
      key: maskIds(host),
      nodes: calls.map((call) => call.node),
      summary: () =>
        `One request calls ${quoted(host)} ${howOften(calls)}, at ${counted(kinds, 'endpoint')}.`,
      fix: 'Give that service an endpoint that returns what this request needs in one answer, or cache what seldom changes.',
    };
  }
}

function isSingle(call: Call): boolean {
  return movesData(call) && !call.retry && !call.batch && !call.paging;
}
