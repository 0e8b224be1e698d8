import { bootService } from '@spanlab/service';
import { startSentry } from '@spanlab/telemetry/sentry';
import { AppModule } from './app.module.js';
import { outageOf } from './database/errors.js';

if (process.env.SENTRY_DSN) startSentry(await import('@sentry/node'));

await bootService({
  name: 'orders',
  description:
    'Users, products and orders. Internal: it trusts the x-player-id header that the gateway sets.',
  module: AppModule,
  port: 3002,
  outageOf,
});
