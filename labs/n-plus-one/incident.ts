import type { IncidentDefinition } from '@spanlab/labs/kit';

export const incident: IncidentDefinition = {
  complaint:
    'The ranking was instant at launch. With more players it has become the slowest page of the shop.',
  cause: 'A query is made for each row of an earlier result',
  firstSeenIn: 'traces',
  way: [
    {
      path: '/metrics?service=gateway',
      says: 'One route, `GET /world/leaderboard`, is far slower than the others.',
    },
    {
      path: '/traces?route=/world/leaderboard',
      says: 'Its traces have a thousand spans: the same two queries for every player.',
    },
  ],
};
