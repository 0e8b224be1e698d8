import { ConsoleLogger, Module, type DynamicModule, type OnApplicationShutdown } from '@nestjs/common';
import { HttpAdapterHost, ModulesContainer } from '@nestjs/core';
import { ExceptionsHandler } from '@nestjs/core/exceptions/exceptions-handler.js';
import { watchNestExceptions } from '../http/nest-exceptions.js';
import { isEnabled } from '../libraries/switches.js';
import { flushTelemetry, running } from '../start/running.js';
import { startTelemetry } from '../start/start.js';
import { linkConsoleLogger, type ConsoleLoggerPrototype } from './console-logger.js';
import { metricProviders } from './declared-metrics.js';
import { watchLateFastify, type Fastify } from './late-fastify.js';
import { TelemetryLogger } from './logger.js';
import type { DeclaredMetrics, TelemetryModuleAsyncOptions, TelemetryModuleOptions } from './options.js';
import { MetricService, TraceService } from './services.js';
import { traceClasses } from './trace-classes.js';

const OPTIONS = Symbol('telemetry options');
const STARTED = Symbol('telemetry started');
const SERVICES = [TraceService, MetricService, TelemetryLogger];

/** Starts telemetry, or configures what the preload started. It is global, and flushes when the app closes. */
@Module({})
export class TelemetryModule implements OnApplicationShutdown {
  static forRoot({ metrics, ...options }: TelemetryModuleOptions & DeclaredMetrics = {}): DynamicModule {
    return TelemetryModule.forRootAsync({ metrics, useFactory: () => options });
  }

  static forRootAsync({ imports, inject, useFactory, metrics }: TelemetryModuleAsyncOptions): DynamicModule {
    const exported = [...SERVICES, ...metricProviders(metrics)];
    return {
      module: TelemetryModule,
      global: true,
      imports,
      providers: [
        { provide: OPTIONS, inject, useFactory },
        { provide: STARTED, inject: [OPTIONS, ModulesContainer, HttpAdapterHost], useFactory: start },
        ...exported,
      ],
      exports: exported,
    };
  }

  onApplicationShutdown(): Promise<void> {
    return flushTelemetry();
  }
}

function start(
  options: TelemetryModuleOptions = {},
  modules: ModulesContainer,
  { httpAdapter }: HttpAdapterHost,
): boolean {
  const isLate = !running.started;
  startTelemetry(options);
  // A microservice has no adapter.
  const adapter = httpAdapter as HttpAdapterHost['httpAdapter'] | undefined;
  if (isLate && running.pipeline && adapter?.getType() === 'fastify')
    watchLateFastify(adapter.getInstance<Fastify>());
  // The loader cannot reach these two inside a bundle.
  watchNestExceptions(ExceptionsHandler);
  if (running.pipeline && isEnabled('nestjs-core') && isEnabled('nestjs-logger')) {
    linkConsoleLogger(ConsoleLogger.prototype as unknown as ConsoleLoggerPrototype);
  }
  traceClasses(modules, 'providers', options.traceProviders);
  traceClasses(modules, 'controllers', options.traceControllers);
  return true;
}
