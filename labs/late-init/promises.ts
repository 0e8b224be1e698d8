import {
  finalEvidence,
  holds,
  newTrace,
  type PromiseContext,
  same,
  send,
  serverSpanOf,
  tapMongo,
  tracesOf,
  type Verdict,
} from '@spanlab/labs/kit';
import { isQuery, PLAYER, startCopy } from './copy.js';

const REQUESTS = [
  { path: '/world/leaderboard?limit=3', status: 200, route: '/world/leaderboard', queries: true },
  { path: `${PLAYER}/audit`, status: 200, route: '/players/:id/audit', queries: true },
  { path: '/players/nobody', status: 400, route: '/players/:id', queries: false },
];

export async function* promises(context: PromiseContext): AsyncIterable<Verdict> {
  const { copy, inspector } = await startCopy(
    context,
    await tapMongo(context, context.stack.mongoUri, context.wire),
  );
  const queriesAtStart = context.wire.mongoQueries;
  const sent = [];
  for (const { path } of REQUESTS) {
    const { traceId, traceparent } = newTrace();
    const { status } = (await send(context, copy.url, { path, headers: { traceparent } })).answer;
    sent.push({ path, traceId, status });
  }
  const queries = context.wire.mongoQueries - queriesAtStart;
  const traces = tracesOf((await finalEvidence(copy, inspector)).spans);

  const seen = sent.map(({ path, traceId, status }) => {
    const trace = traces.get(traceId) ?? [];
    const servers = trace.filter(({ kind }) => kind === 'server').length;
    return {
      path,
      status,
      servers,
      route: serverSpanOf(trace)?.attributes['http.route'],
      queries: trace.some(isQuery),
    };
  });
  const byPath = <Row extends { path: string }>(rows: Row[], pick: (row: Row) => unknown): object =>
    Object.fromEntries(rows.map((row) => [row.path.replace(PLAYER, '/players/…'), pick(row)]));

  yield same(
    'Other routes answer as before',
    byPath(REQUESTS, ({ status }) => status),
    byPath(seen, ({ status }) => status),
  );
  yield same(
    "Each request has one server span, in its caller's trace",
    byPath(REQUESTS, () => 1),
    byPath(seen, ({ servers }) => servers),
  );
  yield same(
    'Other routes are named too',
    byPath(REQUESTS, ({ route }) => route),
    byPath(seen, ({ route }) => route),
  );
  yield same(
    'A trace shows queries only where there were some',
    byPath(REQUESTS, ({ queries }) => queries),
    byPath(seen, ({ queries }) => queries),
  );
  const traced = sent.flatMap(({ traceId }) => traces.get(traceId) ?? []).filter(isQuery).length;
  yield holds('Every query that reaches MongoDB has a span', traced >= queries, `${queries} spans`, traced);
}
