import { bootService } from '@spanlab/service';
import { AppModule } from '../../apps/partners/src/app.module.js';
import { prometheus } from './sdk.js';

const { RequestMetrics } = (await import(
  process.env.LAB_SIDE ?? './fixed.js'
)) as typeof import('./fixed.js');

await bootService({
  name: 'partners',
  description: "A lab's short-lived copy. Every delay here is simulated.",
  module: AppModule,
  port: 0,
  configure(app) {
    app.useGlobalInterceptors(new RequestMetrics());
    app.use('/metrics', prometheus.getMetricsRequestHandler.bind(prometheus));
  },
});
