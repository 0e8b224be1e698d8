import { bootService } from '@spanlab/service';
import { AppModule } from './app.module.js';

await bootService({
  name: 'partners',
  description: 'Stand-ins for outside companies. Every delay here is simulated.',
  module: AppModule,
  port: 3004,
});
