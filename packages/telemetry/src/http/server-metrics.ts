import { histogram } from '../metrics/instruments.js';
import { observed } from '../metrics/observed.js';
import type { Labels } from '../metrics/series.js';

const requestDuration = histogram('http.server.request.duration', {
  unit: 's',
  description: 'Duration of HTTP server requests',
});
const requestSize = histogram('http.server.request.body.size', {
  unit: 'By',
  description: 'Size of HTTP server request bodies',
});
const responseSize = histogram('http.server.response.body.size', {
  unit: 'By',
  description: 'Size of HTTP server response bodies',
});

interface Measurements {
  seconds: number;
  requestBytes: number | undefined;
  responseBytes: number | undefined;
  labels: Labels;
}

export function recordServed({ seconds, requestBytes, responseBytes, labels }: Measurements): void {
  requestDuration.record(seconds, labels);
  if (requestBytes !== undefined) requestSize.record(requestBytes, labels);
  if (responseBytes !== undefined) responseSize.record(responseBytes, labels);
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
    for (const [scheme, byMethod] of Object.entries(inFlight)) {
      for (const [method, { count }] of byMethod)
        report(count, { 'http.request.method': method, 'url.scheme': scheme });
    }
  });
}
