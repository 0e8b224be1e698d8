export { InjectMetric } from './declared-metrics.js';
export { TelemetryLogger } from './logger.js';
export { TelemetryModule } from './module.js';
export type { TelemetryModuleOptions } from './options.js';
export {
  Baggage,
  CurrentSpan,
  WithCounter,
  WithGauge,
  WithHistogram,
  WithUpDownCounter,
} from './parameters.js';
export { MetricService, TraceService } from './services.js';
