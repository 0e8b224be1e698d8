import type { AppName } from '../copies/copy.js';
import type { Lab } from '../lab.js';

const EVERY_APP: AppName[] = ['web', 'gateway', 'orders', 'leaderboard', 'partners'];

/** What a stack must run for these labs. */
export function appsNeeded(labs: Lab[]): (AppName | 'inspector')[] {
  return ['inspector', ...new Set(labs.flatMap((lab) => lab.needs ?? EVERY_APP))];
}
