import { bootService, Readiness, Upstream } from '@spanlab/service';
import { AppModule } from './app.module.js';
import { LiveUpdates } from './live/live-updates.js';
import { leaderboardService, ordersService } from './settings.js';

await bootService({
  name: 'gateway',
  description: "The marketplace's public API.",
  module: AppModule,
  port: 3001,
  configure(app) {
    app.get(LiveUpdates).serveOn(app.getHttpServer());
    const [readiness, upstream] = [app.get(Readiness), app.get(Upstream)];
    for (const service of [ordersService, leaderboardService]) {
      readiness.needs(service.name, () => upstream.send(service, { path: '/health/ready' }));
    }
  },
});
