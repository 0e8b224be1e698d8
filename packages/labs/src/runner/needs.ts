import type { AppName } from '../copies/copy.js';
import type { Lab } from '../lab.js';

const EVERY_APP: AppName[] = ['web', 'gateway', 'orders', 'leaderboard', 'partners'];

/** What a stack must run for these labs. */
export function appsNeeded(labs: Lab[]): (AppName | 'inspector')[] {
  const named = labs.flatMap((lab) => lab.needs ?? EVERY_APP);
  // The gateway is not ready until these two are.
  if (named.includes('gateway')) named.push('orders', 'leaderboard');
  return ['inspector', ...new Set(named)];
}
