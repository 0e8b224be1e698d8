import { isSpanContextValid, trace, type Span } from '@opentelemetry/api';
import { flatten, type NestedAttributes } from './flatten.js';

/** The active span, if it can still take data. */
export function recordingSpan(): Span | undefined {
  const span = trace.getActiveSpan();
  return span?.isRecording() ? span : undefined;
}

/** Sets attributes on the active span. Nested objects become dotted names. */
export function setAttributes(attributes: NestedAttributes): void {
  recordingSpan()?.setAttributes(flatten(attributes));
}

/** Adds a timed event to the active span. */
export function addEvent(name: string, attributes: NestedAttributes = {}): void {
  recordingSpan()?.addEvent(name, flatten(attributes));
}

/** The id of the active trace, sampled or not. */
export function currentTraceId(): string | undefined {
  const ids = trace.getActiveSpan()?.spanContext();
  return ids && isSpanContextValid(ids) ? ids.traceId : undefined;
}
