import { fact } from '../../conventions/attributes.js';
import { maskIds } from '../../conventions/identifiers.js';
import { isAcquire } from '../../conventions/roles.js';
import type { Call } from '../../requests/call.js';
import type { Request } from '../../requests/request.js';
import { endOf } from '../../trace/tree.js';
import { quoted } from '../../wording.js';
import { costIn, type Rule } from '../rule.js';
import { howOften, type Loop, loopsIn } from './loops.js';

const VERBS = { query: 'runs', call: 'calls', unknown: 'calls', message: 'publishes to' };

const UNSEEN_BATCHES =
  ' If each is a JDBC batch already, set OTEL_SEMCONV_STABILITY_OPT_IN=database, so that its span says so.';

/**
 * Ignores retries, paging, batches and Redis pipelines. From `warnCount` calls on, a loop below `minShare` is a
 * warning.
 */
export const nPlusOne: Rule<{ minCount: number; minShare: number; warnCount: number; sureCount: number }> = {
  id: 'n-plus-one',
  severity: 'error',
  lab: 'n-plus-one',
  // From `sureCount` on, the load on the database is a fault, however long the request waited for other things.
  thresholds: { minCount: 5, minShare: 0.1, warnCount: 10, sureCount: 50 },
  *find({ requests }, { minCount, minShare, warnCount, sureCount }) {
    for (const request of requests) {
      if (request.mostAlike < minCount && request.otherCalls.length < minCount) continue;
      const loops = loopsIn(request, minCount);
      const [first] = loops;
      if (!first) continue;
      const calls = loops.flatMap((loop) => loop.calls);
      const place = costIn(
        request,
        request.timeIn(calls.map((call) => call.wrapper)) + waitFor(calls, request),
      );
      const sure = first.calls.length >= sureCount && place.cost.timeMs > 0;
      const mild = place.cost.share < minShare && !sure;
      if (mild && !wouldCost(first, request, minShare, warnCount)) continue;
      yield {
        ...place,
        // Masked again for the port, which changes from one test run to the next.
        key: maskIds(first.shape),
        nodes: calls.map((call) => call.node),
        mild,
        summary: () =>
          `One request ${loops.slice(0, 3).map(describe).join(', and ')}.` +
          (mild
            ? ' That is quick here, but each is a round trip, and their number grows with the data.'
            : ''),
        fix: fixFor(first) + (mayBeBatches(first) ? UNSEEN_BATCHES : ''),
      };
    }
  },
};

/** On a database next door, a loop's queries take no time. Its length still shows, and so does the loop's own time. */
function wouldCost({ calls }: Loop, request: Request, minShare: number, warnCount: number): boolean {
  const awaited = calls.filter((call) => request.awaits(call));
  const [first, last] = [awaited[0], awaited.at(-1)];
  // A producer that buffers returns at once, and sends its messages together.
  if (!first || !last || first.type === 'message') return false;
  if (awaited.length >= warnCount) return true;
  return awaited.length === calls.length && !isPaced(calls) && lasts(first, last, request) >= minShare;
}

function lasts(first: Call, last: Call, request: Request): number {
  return request.shareOf(endOf(last.node.span) - first.node.span.startMs);
}

/** A few quick queries far apart are a poll, or the steps of other work. */
function isPaced(calls: Call[]): boolean {
  const PAUSE_MS = 40;
  const pauses = calls.filter(
    ({ node }, index) =>
      index > 0 && node.span.startMs - endOf((calls[index - 1] as Call).node.span) >= PAUSE_MS,
  );
  return pauses.length * 2 >= calls.length - 1;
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

/** Under the older attribute names, the Java agent's span for a batch is the same as for one row. */
function mayBeBatches({ calls: [{ effect, node }] }: Loop): boolean {
  return (
    effect === 'write' &&
    node.span.scope === 'io.opentelemetry.jdbc' &&
    'db.statement' in node.span.attributes
  );
}

function describe({ shape, calls }: Loop): string {
  return `${VERBS[calls[0].type]} ${quoted(shape)} ${howOften(calls)}`;
}

function fixFor({ shape, calls: [{ type, effect, node }] }: Loop): string {
  if (type === 'message')
    return "Publish the messages in one batch, or don't wait for each before sending the next.";
  if (type !== 'query') {
    return effect === 'read'
      ? 'Ask for all the items in one call to a batch endpoint, or cache the answers.'
      : 'Send all the items in one call to a batch endpoint.';
  }
  if (/redis|valkey|memcached/.test(fact(node.span, 'dbSystem')))
    return 'Batch the commands: use one that takes many keys, such as MGET or MSET, or a pipeline.';
  if (effect === 'read')
    return 'Fetch all the rows in one query (IN, a join or an aggregate), or batch the look-ups with a data loader. Running them at once does not make them fewer.';
  return /^(?:insert|replace|create|save)/i.test(shape)
    ? "Batch the writes: one INSERT with many rows, or your library's bulk insert (executeBatch, bulk_create, createMany, insertMany)."
    : "Batch the writes: change all the rows in one statement (WHERE … IN, or a join to a list of values), or use your library's bulk write.";
}
