// How @spanlab/telemetry reports a stall of the event loop: as an event on the guilty span, and as a log line.
import type { Attributes, Span } from '../model.js';

/** Zero for attributes that report no stall. */
export function stallMsOf(attributes: Attributes): number {
  const length = Number(attributes['nodejs.eventloop.stall.duration_ms']);
  return length > 0 && Number.isFinite(length) ? length : 0;
}

export function hasStall({ events }: Span): boolean {
  return events.some(({ attributes }) => stallMsOf(attributes) > 0);
}
