import { noteData } from '../start/running.js';
import type { Histogram } from './instruments.js';
import type { Labels } from './series.js';

const MOST_PENDING = 256;
let pending: { histogram: Histogram; value: number; labels: Labels }[] = [];

/**
 * The SDK sorts and serialises a measurement's attributes each time. In one loop that costs a fraction of what it
 * does between requests, when the processor's caches are cold. The start calls `recordPending` before each collection.
 */
export function recordSoon(histogram: Histogram, value: number, labels: Labels): void {
  if (pending.length === 0) noteData();
  if (pending.push({ histogram, value, labels }) >= MOST_PENDING) recordPending();
}

export function recordPending(): void {
  const measurements = pending;
  pending = [];
  for (const { histogram, value, labels } of measurements) histogram.record(value, labels);
}
