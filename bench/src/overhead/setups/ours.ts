import '@spanlab/telemetry/register';

export { flushTelemetry as flush, withSpan as inSpan } from '@spanlab/telemetry';
export { sendSpans } from './our-spans.js';
