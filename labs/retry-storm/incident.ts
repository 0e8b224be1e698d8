import type { IncidentDefinition } from '@spanlab/labs/kit';
import { BARE_CLIENT, VENDOR } from './copy.js';

export const incident: IncidentDefinition = {
  complaint:
    'No page shows what an item costs elsewhere. A vendor admits to trouble, and says that our traffic keeps it down.',
  cause: 'Failed calls are tried again at several layers, which multiplies them',
  firstSeenIn: 'logs',
  way: [
    {
      path: '/logs?level=error',
      says: `For each error of the gateway there are nine from the vendor ${VENDOR}.`,
    },
    {
      path: '/traces?error=true&route=/quotes',
      says: 'One request asks that vendor three times, and then the gateway starts the whole quote again, twice.',
    },
  ],
  env: BARE_CLIENT,
  partnersEnv: { OVERLOADED_VENDOR: VENDOR },
};
