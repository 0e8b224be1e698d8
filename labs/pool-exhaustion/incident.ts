import type { IncidentDefinition } from '@spanlab/labs/kit';

export const incident: IncidentDefinition = {
  complaint: 'When several of us buy at once, paying takes a second or more, and lists of players hang too.',
  cause: 'A database connection is held during a slow call, and others wait for it',
  firstSeenIn: 'metrics',
  way: [
    {
      path: '/metrics?metric=db.client.connection.wait_time',
      says: 'In orders, the mean wait for a connection is around 100 ms. Elsewhere there is next to none.',
    },
    {
      path: '/traces?route=/orders&minDurationMs=600',
      says: 'A slow purchase waits in `pg-pool.connect`. It then makes its payment between `BEGIN` and `COMMIT`.',
    },
  ],
  env: { DB_POOL_SIZE: '2' },
};
