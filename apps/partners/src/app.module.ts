import { Module } from '@nestjs/common';
import { ServiceModule } from '@spanlab/service';
import { ContentController } from './content/content.controller.js';
import { DrillController } from './drill/drill.controller.js';
import { Simulation } from './drill/simulation.js';
import { PaymentsController } from './payments/payments.controller.js';
import { PricesController } from './prices/prices.controller.js';

@Module({
  imports: [ServiceModule],
  controllers: [PricesController, PaymentsController, ContentController, DrillController],
  providers: [Simulation],
})
export class AppModule {}
