export { getBaggage, withBaggage } from './context/baggage.js';
export { bindContext, captureContext, withContext, type Carrier } from './context/carrier.js';
export { untraced } from './context/untraced.js';
export { Counted, CountInstances, Timed } from './decorators/measured.js';
export { Traced, type TracedOptions } from './decorators/traced.js';
export { recordError } from './errors/record-error.js';
export { logger } from './logs/logger.js';
export {
  counter,
  gauge,
  histogram,
  upDownCounter,
  type Counter,
  type Gauge,
  type Histogram,
} from './metrics/instruments.js';
export { withRedaction } from './redaction/with-redaction.js';
export { addRequestEvent, labelRequest, setRequestAttributes } from './requests/request-state.js';
export { addEvent, currentTraceId, setAttributes } from './spans/active-span.js';
export { withSpan, type SpanOptions } from './spans/with-span.js';
export { joinSdk } from './start/join.js';
export { flushTelemetry } from './start/running.js';
export { startTelemetry } from './start/start.js';
export type { TelemetryOptions } from './settings/options.js';
export { correlationId } from './context/correlation.js';
export type { Span } from '@opentelemetry/api';
