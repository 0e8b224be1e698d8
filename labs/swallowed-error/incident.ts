import type { IncidentDefinition } from '@spanlab/labs/kit';

export const incident: IncidentDefinition = {
  complaint: 'Some of us cannot buy with the welcome coupon. Your status page says that all is well.',
  cause: 'An exception is caught, and nothing marks it as a failure',
  firstSeenIn: 'logs',
  way: [
    {
      path: '/logs?service=orders&level=warn',
      says: 'Orders answers some purchases with 422, and logs no error.',
    },
    {
      path: '/traces?text=NegativePrice',
      says: 'The span `check out` has an exception as an event, and its status is not an error.',
    },
  ],
  habits: [
    { everyMs: 1500, act: ({ buy }, turn) => buy(turn, { productId: 1 + (turn % 2), coupon: 'WELCOME' }) },
  ],
};
