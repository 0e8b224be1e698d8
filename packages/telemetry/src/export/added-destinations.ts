import { processWide } from '../process-wide.js';
import type { Destination } from '../settings/destinations.js';

// Sentry is started by the app, before the pipeline or after the preload has started it.

const added = processWide<{ waiting: Destination[]; take?: (destination: Destination) => void }>(
  'added-destinations',
  () => ({ waiting: [] }),
);

/** Sends the spans that end from now on to one more place. */
export function addTraceDestination(destination: Destination): void {
  if (added.take) added.take(destination);
  else added.waiting.push(destination);
}

export function takeAddedDestinations(take: (destination: Destination) => void): void {
  added.take = take;
  for (const destination of added.waiting.splice(0)) take(destination);
}
