import type { FactoryProvider, ModuleMetadata, Type } from '@nestjs/common';
import type { HistogramOptions } from '../metrics/instruments.js';
import type { TelemetryOptions } from '../settings/options.js';

export interface MetricDeclaration extends HistogramOptions {
  type: 'counter' | 'upDownCounter' | 'histogram' | 'gauge';
}

export interface TelemetryModuleOptions extends TelemetryOptions {
  /** Gives a span to each call of a provider's method that is made inside a trace. A function picks the providers. */
  traceProviders?: boolean | ((provider: Type) => boolean);
}

export interface DeclaredMetrics {
  /** Instruments by name, for `@InjectMetric(name)`. */
  metrics?: Record<string, MetricDeclaration>;
}

export interface TelemetryModuleAsyncOptions extends DeclaredMetrics, Pick<ModuleMetadata, 'imports'> {
  inject?: FactoryProvider['inject'];
  useFactory: FactoryProvider<TelemetryModuleOptions>['useFactory'];
}
