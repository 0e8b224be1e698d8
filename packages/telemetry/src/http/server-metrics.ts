import { histogram } from '../metrics/instruments.js';
import { observed } from '../metrics/observed.js';
import type { Labels } from '../metrics/series.js';

const requestDuration = histogram('http.server.request.duration', {
  unit: 's',
  description: 'Duration of HTTP server requests',
});

const MOST_PENDING = 128;
let pending: { seconds: number; labels: Labels }[] = [];

/**
 * The SDK sorts and serialises a measurement's attributes each time. In one loop that costs a fraction of what it
 * does between requests, when the processor's caches are cold. No collection misses a request: see `observeServers`.
 */
export function recordDuration(seconds: number, labels: Labels): void {
  if (pending.push({ seconds, labels }) >= MOST_PENDING) recordPending();
}

function recordPending(): void {
  const durations = pending;
  pending = [];
  for (const { seconds, labels } of durations) requestDuration.record(seconds, labels);
}

export interface InFlight {
  count: number;
}

const inFlight = { http: new Map<string, InFlight>(), https: new Map<string, InFlight>() };

/** A plain number that is read at collection: two calls into the SDK for each request would cost more than a span. */
export function inFlightFor(scheme: keyof typeof inFlight, method: string): InFlight {
  let requests = inFlight[scheme].get(method);
  if (!requests) inFlight[scheme].set(method, (requests = { count: 0 }));
  return requests;
}

export function observeServers(): void {
  const options = { unit: '{request}', description: 'HTTP server requests in flight' };
  observed('observed up-down counter', 'http.server.active_requests', options).observe((report) => {
    // The SDK calls a meter's observers before it reads that meter's histograms.
    recordPending();
    for (const [scheme, byMethod] of Object.entries(inFlight)) {
      for (const [method, { count }] of byMethod)
        report(count, { 'http.request.method': method, 'url.scheme': scheme });
    }
  });
}
