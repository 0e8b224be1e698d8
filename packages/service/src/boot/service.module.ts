import { HttpModule } from '@nestjs/axios';
import { Global, Module } from '@nestjs/common';
import { HealthController } from '../health/health.controller.js';
import { Readiness } from '../health/readiness.js';
import { httpOptions } from '../upstream/http-options.js';
import { Upstream } from '../upstream/upstream.js';

/** Health routes, and the client for calling other services. Every app imports it once. */
@Global()
@Module({
  imports: [HttpModule.register(httpOptions)],
  controllers: [HealthController],
  providers: [Readiness, Upstream],
  exports: [Readiness, Upstream],
})
export class ServiceModule {}
