import {
  atLeastTimes,
  atMostTimes,
  collectTraces,
  databaseQueries,
  exchange,
  fixedSide,
  jsonOf,
  type LabDefinition,
  merge,
  onSide,
  send,
} from '@spanlab/labs/kit';
import { type Board, sameBoard } from './rows.js';
import { incident } from './incident.js';
import { promises } from './promises.js';

const WHOLE_BOARD = '/world/leaderboard?limit=500';
const TRACES_READ = 3;

export const lab: LabDefinition<'queries' | 'p50' | 'rows' | 'errors'> = {
  position: 5,
  kind: 'latency',
  app: 'leaderboard',
  standsFor: 'apps/leaderboard/src/ranking/read-page.ts',
  swaps: { 'apps/gateway/src/world/world.controller.ts': 'gateway.ts' },
  formerImports: {
    './ranking.fixed.js': 'apps/leaderboard/src/ranking/read-page.ts',
    './ranking.batched.js': 'labs/n-plus-one/steps/batched.ts',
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
  incident,
  promises,

  async observe(context) {
    const { variant, step, stack } = context;
    // A check has a leaderboard of its own, and no gateway in front of it.
    const url = context.checking ? stack.urls.leaderboard : stack.urls.gateway;
    const onThisSide = (path: string): string =>
      step ? onSide(fixedSide(context), `${path}&step=${step}`) : onSide(context, path);
    const read = async (path: string): Promise<Board> => {
      const { status, body } = (await send<Board>(context, url, { path })).answer;
      if (status !== 200) throw new Error(`${url} answered ${status} to GET ${path}.`);
      return body;
    };
    const reference = (path: string): Promise<Board> => read(onSide(fixedSide(context), path));
    const benchRequests = variant === 'fixed' ? 500 : 10;

    const before = await reference(WHOLE_BOARD);
    const { load, replies, wire } = await exchange(context, {
      url,
      ...context.size({
        lab: { requests: variant === 'fixed' || step ? TRACES_READ : 1, connections: 1 },
        bench: { requests: benchRequests, connections: 1 },
      }),
      request: () => ({ path: onThisSide(WHOLE_BOARD) }),
    });
    const board = replies[0] && jsonOf<Board>(replies[0]);
    const answer = sameBoard(board, before, await reference(WHOLE_BOARD));

    // Broken requests take turns, so this waits out any that timed out.
    if (load.errors > 0) await send(context, url, { path: onThisSide(WHOLE_BOARD) });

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
      // Nobody else writes to a check's leaderboard, so there the rows themselves can be compared and shown.
      answer: context.checking ? board : answer,
      stored: true,
      load,
      hiddenCalls: wire && wire.mongoQueries - queries.reduce((sum, count) => sum + count),
    };
  },
};
