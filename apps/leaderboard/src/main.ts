import { bootService } from '@spanlab/service';
import { AppModule } from './app.module.js';
import { outageOf } from './database/outage.js';

await bootService({
  name: 'leaderboard',
  description: 'Players, their items and the ranking. Internal: it trusts its callers.',
  module: AppModule,
  port: 3003,
  outageOf,
});
