import { bootService } from '@spanlab/service';
import { LeaderboardModule } from '../../apps/leaderboard/src/app.module.js';
import { outageOf } from '../../apps/leaderboard/src/database/outage.js';

/** The real service. Importing this file loads Nest and mongoose; Nest imports Express when the app starts. */
export function startApp(): Promise<void> {
  return bootService({
    name: 'leaderboard',
    description: "A lab's short-lived copy.",
    module: LeaderboardModule,
    port: 0,
    outageOf,
  });
}
