import type { IncidentDefinition } from '@spanlab/labs/kit';

export const incident: IncidentDefinition = {
  complaint: 'Paying is as quick as ever. But an item used to arrive at once, and now we wait for it.',
  cause: 'One query reads far more than it returns',
  firstSeenIn: 'traces',
  way: [
    {
      path: '/metrics?service=orders',
      says: 'The job `deliver order` is slow, and `POST /orders` takes only as long as its payment.',
    },
    {
      path: '/traces?text=deliver+order',
      says: 'Nearly all of a delivery is one span of the leaderboard, `aggregate items`. It matches on `playerId`, and the writes beside it, by key, are quick.',
    },
  ],
  env: { SEED_ITEMS: '200000' },
};
