import { databaseQueries } from '../evidence/calls.js';
import { collectTraces, merge } from '../evidence/traces.js';
import type { Lab } from '../lab.js';
import { atLeastTimes, atMostTimes } from '../output/targets.js';
import { callGateway } from '../requests/gateway.js';
import { exchange, jsonOf, onSide } from '../requests/replies.js';
import { type Board, sameBoard } from './n-plus-one/rows.js';

const ID = 'n-plus-one';
const WHOLE_BOARD = '/world/leaderboard?limit=500';
const LATER_PAGE = '/world/leaderboard?limit=20&offset=5';
const TRACES_READ = 3;

export const lab: Lab<'queries' | 'p50' | 'rows' | 'errors'> = {
  id: ID,
  position: 1,
  title: 'The slow leaderboard',
  kind: 'latency',
  symptom:
    'The leaderboard was instant with ten players. With five hundred it takes seconds, yet the database log shows no slow query.',
  hints: [
    'Open the trace and count the database spans before you look at their length.',
    'Promise.all runs the lookups together, but each is still a query. What decides how many there are?',
    'One $group can count and sum the items of every player, and one $in can fetch their names.',
    'Batching still reads every item on every request. What could a delivery write, so that a read need not add up?',
  ],
  lesson:
    'Two innocent helpers in a loop make 2N+1 queries. Batch them into two, then keep each total up to date on write, so that a page is one indexed read.',
  pair: {
    app: 'leaderboard',
    broken: 'src/ranking/ranking.broken.ts',
    fixed: 'src/ranking/ranking.fixed.ts',
  },
  switches: 'request',
  needs: ['gateway', 'leaderboard'],
  measures: {
    queries: { label: 'Queries for one request', better: 'lower' },
    p50: { label: 'Response time, p50', unit: 'ms', better: 'lower' },
    rows: { label: 'Rows returned' },
    errors: { label: 'Failed requests', better: 'lower' },
  },
  broken: {
    rules: ['n-plus-one'],
    expect: { 'It makes two queries for each player': ({ queries, rows }) => rows > 0 && queries > 2 * rows },
  },
  fixed: {
    expect: {
      'Its queries are in the trace': ({ queries }) => queries >= 1,
      'It makes at most five queries, whatever the number of players': ({ queries }) => queries <= 5,
      'No request fails': ({ errors }) => errors === 0,
    },
  },
  steps: [
    {
      id: 'batched',
      label: 'Batching alone: one $group and one $in',
      rules: [],
      expect: { 'It makes two queries': ({ queries }) => queries === 2 },
    },
  ],
  benchmark: {
    method:
      '`GET /world/leaderboard?limit=500` through the gateway, with telemetry on. No side has a cache or a simulated delay. By default the slow sides get fewer requests.',
    reported:
      'A public write-up of this bug reports 4 to 8 s falling to 76 ms, on another machine, with hundreds of players and hundreds of thousands of documents. Our fixed side keeps totals on write, so it gains more than batching does.',
    scale: 10,
    targets: ({ broken, fixed, scaled }) => [
      atLeastTimes('Fixed is at least 100× faster at p50', broken.p50 / fixed.p50, 100),
      atMostTimes(
        'At ten times the data, the fixed p50 at most doubles',
        (scaled?.p50 ?? NaN) / fixed.p50,
        2,
      ),
    ],
  },

  async observe(context) {
    const { variant, step, stack } = context;
    const onThisSide = (path: string): string =>
      step ? onSide('fixed', ID, `${path}&step=${step}`) : onSide(variant, ID, path);
    const reference = (path: string): Promise<Board> =>
      callGateway(context, { path: onSide('fixed', ID, path) });
    const benchRequests = variant === 'fixed' ? 500 : 10;

    const before = await reference(WHOLE_BOARD);
    const { load, replies, wire } = await exchange(context, {
      url: stack.urls.gateway,
      ...context.size({
        lab: { requests: variant === 'fixed' || step ? TRACES_READ : 1, connections: 1 },
        bench: { requests: benchRequests, connections: 1 },
      }),
      request: () => ({ path: onThisSide(WHOLE_BOARD) }),
    });
    const board = replies[0] && jsonOf<Board>(replies[0]);
    let answer = sameBoard(board, before, await reference(WHOLE_BOARD));

    // An edit has to page too. And broken requests take turns, so this waits out any that timed out.
    if (wire || load.errors > 0) {
      const pageBefore = await reference(LATER_PAGE);
      const page = await callGateway<Board>(context, { path: onThisSide(LATER_PAGE) });
      answer &&= sameBoard(page, pageBefore, await reference(LATER_PAGE));
    }

    const traceIds = replies.slice(0, TRACES_READ).map((reply) => reply.traceId);
    const traces = await collectTraces(context, traceIds);
    const queries = traces.map(({ spans }) => databaseQueries(spans, 'mongodb').length);
    return {
      measures: {
        queries: Math.max(...queries),
        p50: load.p50,
        rows: board?.players?.length ?? 0,
        errors: load.errors,
      },
      evidence: merge(traces),
      answer,
      stored: true,
      load,
      hiddenCalls: wire && wire.mongoQueries - queries.reduce((sum, count) => sum + count),
    };
  },
};
