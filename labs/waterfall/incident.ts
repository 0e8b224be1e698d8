import type { IncidentDefinition } from '@spanlab/labs/kit';

export const incident: IncidentDefinition = {
  complaint: 'Comparing prices has become slower by half since the last release. Nothing fails.',
  cause: 'Calls that do not need each other are made in turn',
  firstSeenIn: 'traces',
  way: [
    {
      path: '/metrics?service=partners',
      says: 'Each partner route takes its usual 100 ms, so the time goes on our side.',
    },
    {
      path: '/traces?route=/quotes',
      says: 'The fees start only when the prices have ended, though they need only the region.',
    },
  ],
};
