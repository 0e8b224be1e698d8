import { Module } from '@nestjs/common';
import { readSettings, ServiceModule } from '@spanlab/service';
import { z } from 'zod';
import { ContentController } from './content/content.controller.js';
import { DrillController } from './drill/drill.controller.js';
import { PaymentsController } from './payments/payments.controller.js';
import { PricesController } from './prices/prices.controller.js';
import { Simulation } from './simulation.js';

const { DRILLS } = readSettings({ DRILLS: z.stringbool().default(true) });

@Module({
  imports: [ServiceModule],
  controllers: [
    PricesController,
    PaymentsController,
    ContentController,
    ...(DRILLS ? [DrillController] : []),
  ],
  providers: [Simulation],
})
export class AppModule {}
