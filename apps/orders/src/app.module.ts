import { Module } from '@nestjs/common';
import { PartnerClient, ServiceModule } from '@spanlab/service';
import { TelemetryModule } from '@spanlab/telemetry/nest';
import { CheckoutService } from './checkout/checkout.service.js';
import { Payments } from './checkout/payments.js';
import { Database } from './database/database.js';
import { DeliveryQueue } from './delivery/delivery.queue.js';
import { DeliveryWorker } from './delivery/delivery.worker.js';
import { Receipts } from './delivery/receipts.js';
import { DeadLettersController } from './jobs/dead-letters.controller.js';
import { Jobs } from './jobs/jobs.js';
import { OrdersController } from './orders/orders.controller.js';
import { OrdersRepository } from './orders/orders.repository.js';
import { OrdersService } from './orders/orders.service.js';
import { ProductsController } from './products/products.controller.js';
import { ProductsRepository } from './products/products.repository.js';
import { ProductsService } from './products/products.service.js';
import { PlayerSync } from './users/player-sync.js';
import { UsersController } from './users/users.controller.js';
import { UsersRepository } from './users/users.repository.js';
import { UsersService } from './users/users.service.js';

@Module({
  imports: [
    TelemetryModule.forRoot({
      // An order's trace reads controller, service, repository, SQL. A draft is only arithmetic.
      traceControllers: (type) => type === OrdersController,
      traceProviders: (type, method) =>
        type === OrdersService || (type === OrdersRepository && method !== 'draft'),
      logs: { debugBuffer: 50, spanEvents: true },
    }),
    ServiceModule,
  ],
  controllers: [UsersController, ProductsController, OrdersController, DeadLettersController],
  providers: [
    Database,
    Jobs,
    UsersService,
    UsersRepository,
    PlayerSync,
    ProductsService,
    ProductsRepository,
    OrdersService,
    OrdersRepository,
    CheckoutService,
    Payments,
    PartnerClient,
    DeliveryQueue,
    DeliveryWorker,
    Receipts,
  ],
})
export class AppModule {}
