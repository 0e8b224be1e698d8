import '@spanlab/telemetry/register';
import { startTelemetry } from '@spanlab/telemetry';

startTelemetry({ stallThresholdMs: 100 });

export { flushTelemetry as flush, withSpan as inSpan } from '@spanlab/telemetry';
export { sendSpans } from './our-spans.js';
