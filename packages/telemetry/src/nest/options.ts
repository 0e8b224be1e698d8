import type { FactoryProvider, ModuleMetadata, Type } from '@nestjs/common';
import type { HistogramOptions } from '../metrics/instruments.js';
import type { TelemetryOptions } from '../settings/options.js';

export interface MetricDeclaration extends HistogramOptions {
  type: 'counter' | 'upDownCounter' | 'histogram' | 'gauge';
}

/** All methods, none, or those that a function picks by their class and name. */
export type MethodChoice = boolean | ((type: Type, method: string) => boolean);

export interface TelemetryModuleOptions extends TelemetryOptions {
  /** Gives a span to each call of a provider's method that is made inside a trace. */
  traceProviders?: MethodChoice;
  /** The same for controllers. */
  traceControllers?: MethodChoice;
}

export interface DeclaredMetrics {
  /** Instruments by name, for `@InjectMetric(name)`. */
  metrics?: Record<string, MetricDeclaration>;
}

export interface TelemetryModuleAsyncOptions extends DeclaredMetrics, Pick<ModuleMetadata, 'imports'> {
  inject?: FactoryProvider['inject'];
  useFactory: FactoryProvider<TelemetryModuleOptions>['useFactory'];
}
