import { Module } from '@nestjs/common';
import { PartnerClient, ServiceModule } from '@spanlab/service';
import { TelemetryModule } from '@spanlab/telemetry/nest';
import { RateLimits } from './limits/rate-limits.js';
import { LiveUpdates } from './live/live-updates.js';
import { OrdersController } from './orders/orders.controller.js';
import { ProductsController } from './products/products.controller.js';
import { ProductsService } from './products/products.service.js';
import { KnownProducts } from './quotes/known-products.js';
import { QuotesController } from './quotes/quotes.controller.js';
import { Vendors } from './quotes/quotes.js';
import { SessionsController } from './sessions/sessions.controller.js';
import { UsersController } from './users/users.controller.js';
import { WorldController } from './world/world.controller.js';

@Module({
  imports: [TelemetryModule.forRoot(), ServiceModule],
  controllers: [
    WorldController,
    UsersController,
    SessionsController,
    ProductsController,
    OrdersController,
    QuotesController,
  ],
  providers: [RateLimits, LiveUpdates, ProductsService, KnownProducts, Vendors, PartnerClient],
})
export class AppModule {}
