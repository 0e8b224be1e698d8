import {
  ask,
  atLeastTimes,
  exchange,
  finalEvidence,
  formatNumber,
  jsonOf,
  type LabDefinition,
  PATIENT_LOAD,
} from '@spanlab/labs/kit';
import { playerId, PLAYERS, startCopy } from './copy.js';
import { incident } from './incident.js';
import { plansOf } from './plans.js';
import { promises } from './promises.js';

const ITEMS = 200_000;

export const lab: LabDefinition<'documents' | 'keys' | 'owned' | 'p50' | 'errors'> = {
  position: 19,
  kind: 'production',
  app: 'leaderboard',
  standsFor: 'apps/leaderboard/src/database/indexes.ts',
  switches: 'process',
  needs: ['leaderboard'],
  measures: {
    documents: { label: 'Documents examined for one player', better: 'lower' },
    keys: { label: 'Index keys examined' },
    owned: { label: 'Items that the player owns' },
    p50: { label: 'Response time, p50', unit: 'ms', better: 'lower' },
    errors: { label: 'Failed requests', better: 'lower' },
  },
  broken: { rules: [], expect: { 'The query examines every item': ({ documents }) => documents >= ITEMS } },
  fixed: {
    expect: {
      "The query examines only that player's items": ({ documents, keys, owned }) =>
        owned > 0 && Math.max(documents, keys) <= 2 * owned,
      'No request fails': ({ errors }) => errors === 0,
    },
  },
  benchmark: {
    method:
      `A temporary instance of the leaderboard, on a new database of ${PLAYERS} players and ${formatNumber(ITEMS)} items, adds up one ` +
      "player's items for each request. The counts are from MongoDB's `explain`, of the query that its profiler saw.",
    targets: ({ broken, fixed }) => [
      atLeastTimes('Fixed is at least 10× faster at p50', broken.p50 / fixed.p50, 10),
    ],
  },
  incident,
  promises,

  async observe(context) {
    const { copy, inspector, uri } = await startCopy(context, ITEMS);

    const pathOf = (n: number): string => `/players/${playerId(n)}/audit`;
    const plans = await plansOf(uri, () => ask(context, copy, pathOf(0)));
    const { load, replies } = await exchange(context, {
      url: copy.url,
      ...context.size({ lab: { requests: 5, connections: 1 }, bench: { requests: 100, connections: 1 } }),
      ...PATIENT_LOAD,
      request: (index) => ({ path: pathOf(index) }),
    });

    const evidence = await finalEvidence(copy, inspector);
    const audits = replies.map((reply) => jsonOf<{ items: number }>(reply));
    const ofItems = plans.find(({ query }) => query.endsWith('items'));
    return {
      measures: {
        documents: ofItems?.documents ?? NaN,
        keys: ofItems?.keys ?? NaN,
        owned: audits[0]?.items ?? 0,
        p50: load.p50,
        errors: load.errors,
      },
      evidence,
      exhibit: {
        kind: 'table',
        withTrace: true,
        title: `MongoDB's query plans for a player with ${audits[0]?.items} items`,
        columns: ['Query', 'Plan', 'Documents', 'Keys'],
        rows: plans
          .map(({ query, stages, documents, keys }) => [
            query,
            stages.join(' → '),
            ...[documents, keys].map(formatNumber),
          ])
          .sort(),
      },
      sample: evidence.spans.filter(({ traceId }) => traceId === replies.at(-1)?.traceId),
      answer: audits,
      load,
    };
  },
};
