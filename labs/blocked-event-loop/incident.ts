import type { IncidentDefinition } from '@spanlab/labs/kit';

export const incident: IncidentDefinition = {
  complaint: 'Every few seconds the shop hesitates, whatever page we are on. Then it is quick again.',
  cause: 'Synchronous work in one route holds up all the others',
  firstSeenIn: 'logs',
  way: [
    { path: '/logs?level=warn', says: 'The warnings are from orders, and say that its event loop stalled.' },
    {
      path: '/metrics?metric=nodejs.eventloop.delay.max',
      says: 'Only one service has an event loop that runs late, all the time.',
    },
    {
      path: '/traces?text=event+loop+stall',
      says: 'The requests that caused a stall are sign-ins and sign-ups. The event on their span has the stack: `scryptSync`.',
    },
  ],
};
