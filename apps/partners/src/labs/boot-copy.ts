import type { NestExpressApplication } from '@nestjs/platform-express';
import { bootService } from '@spanlab/service';
import { AppModule } from '../app.module.js';

/** Starts the real service with a lab's additions. */
export function bootCopy(configure: (app: NestExpressApplication) => void): Promise<void> {
  return bootService({
    name: 'partners',
    description: "A lab's short-lived copy. Every delay here is simulated.",
    module: AppModule,
    port: 0,
    configure,
  });
}
