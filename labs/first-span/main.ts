import { bootService } from '@spanlab/service';
import type { Express } from 'express';
import { AppModule } from '../../apps/leaderboard/src/app.module.js';
import { Database } from '../../apps/leaderboard/src/database/database.js';
import { exporting, type Timing } from './timings.js';

const { exportItems } = (await import(process.env.LAB_SIDE ?? './fixed.js')) as typeof import('./fixed.js');

await bootService({
  name: 'leaderboard',
  description: "A lab's short-lived copy.",
  module: AppModule,
  port: 0,
  configure(app) {
    const routes: Express = app.getHttpAdapter().getInstance();
    routes.get('/players/:id/export', async ({ params, query }, response) => {
      const timings: Timing[] = [];
      const archive = await exporting.run({ world: app.get(Database).world, timings }, () =>
        exportItems(params.id, String(query.locale ?? 'en')),
      );
      response.json({ archive: archive.toString('base64'), timings });
    });
  },
});
