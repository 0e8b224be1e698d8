import { fact } from '../../conventions/attributes.js';
import { groupBy } from '../../group-by.js';
import { type Call, movesData } from '../../requests/call.js';
import { pace } from '../../requests/concurrency.js';
import type { Request } from '../../requests/request.js';
import { inTurn } from '../../requests/rounds.js';
import { counted } from '../../wording.js';

const PIPELINED = /redis|valkey/;
const ONE_ROW = /find(?:First|One|Unique)/;

/** One call for each of many items. */
export interface Loop {
  shape: string;
  calls: [Call, ...Call[]];
}

/** The longest first. */
export function loopsIn(request: Request, minCount: number): Loop[] {
  const candidates = request.calls.filter(
    (call) => movesData(call) && !call.retry && !call.batch && (call.paging !== 'surely' || call.subject),
  );
  // When a transaction is tried again, its queries that went well are repeated too.
  const attempts = request.calls.filter((call) => call.retry && call.type === 'query').length + 1;
  const loops = [...groupBy(candidates, (call) => call.family)]
    .flatMap(([family, members]) => (members.length < minCount ? [] : loopsOf(family, members, minCount)))
    .filter(({ calls }) => calls.length !== attempts);
  // A producer has a span for each message of a batch, but those start together.
  const messages = request.otherCalls.filter(
    ({ type, retry, batch }) => type === 'message' && !retry && !batch,
  );
  loops.push(...groupsOf(messages, 'shape', (calls) => calls.length >= minCount && inTurn(calls, 0)));
  return loops.sort((a, b) => b.calls.length - a.calls.length || (a.shape < b.shape ? -1 : 1));
}

/**
 * Calls that differ only in an id are a loop from `minCount` on, and so are reads of one endpoint in turn. Where
 * the spans leave room for doubt (the calls differ in a name, or their text is unseen) it takes twice as many: a
 * few may be a fixed set.
 */
function loopsOf(family: string, members: Call[], minCount: number): Loop[] {
  const precise = members.filter((call) => call.precise);
  const byId = groupsOf(precise, 'shape', (calls) => isLoop(calls, minCount));
  if (byId.length > 0) return byId;
  if (isLoop(members, minCount * 2)) return [{ shape: family, calls: members as Loop['calls'] }];
  return groupsOf(precise, 'endpoint', (calls) => isLoop(calls, minCount) && inTurn(calls));
}

function groupsOf(calls: Call[], by: 'shape' | 'endpoint', test: (calls: Call[]) => boolean): Loop[] {
  return [...groupBy(calls, (call) => call[by])]
    .filter(([, group]) => test(group))
    .map(([shape, group]) => ({ shape, calls: group as Loop['calls'] }));
}

function isLoop(calls: Call[], minCount: number): boolean {
  const [first] = calls;
  if (!first || calls.length < minCount) return false;
  // Commands sent to Redis at once share one round trip, though each has a span.
  if (PIPELINED.test(fact(first.node.span, 'dbSystem')) && !inTurn(calls, 0)) return false;
  // The very same call again is a duplicate or a poll, and the pages of one list are one item.
  if (new Set(calls.map((call) => call.subject ?? call.identity ?? call)).size < minCount) return false;
  return (
    first.paging !== 'if-in-turn' || first.subject !== undefined || asksForOneRow(first) || !inTurn(calls)
  );
}

/** Prisma writes the same LIMIT and OFFSET for one row as for a page, and its own span tells them apart. */
function asksForOneRow({ wrapper: { span } }: Call): boolean {
  const { method } = span.attributes;
  return ONE_ROW.test(typeof method === 'string' ? method : span.name);
}

/** Such as "12 times in turn" or "12 times, 3 at a time". */
export function howOften(calls: Call[]): string {
  const manner = pace(calls);
  return `${counted(calls.length, 'time')}${manner.endsWith('a time') ? ',' : ''} ${manner}`;
}
