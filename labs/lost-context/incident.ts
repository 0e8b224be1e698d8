import type { IncidentDefinition } from '@spanlab/labs/kit';

export const incident: IncidentDefinition = {
  complaint:
    'This is support. We can find a purchase in the traces, but no longer what became of its delivery.',
  cause: 'Background work starts a trace of its own',
  firstSeenIn: 'traces',
  way: [
    {
      path: '/traces?route=/orders',
      says: 'A purchase ends with its answer, and has no span of the leaderboard.',
    },
    {
      path: '/traces?text=deliver+order',
      says: 'Each delivery is the root of another trace, with the same `order.id`.',
    },
  ],
};
