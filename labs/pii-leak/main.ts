import { bootService } from '@spanlab/service';
import { AppModule } from '../../apps/partners/src/app.module.js';
import { Audit } from './audit.interceptor.js';

await bootService({
  name: 'partners',
  description: "A lab's short-lived copy. Every delay here is simulated.",
  module: AppModule,
  port: 0,
  configure: (app) => app.useGlobalInterceptors(new Audit()),
});
