import { AsyncResource } from 'node:async_hooks';
import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import { subscribe } from '../subscribe.js';
import type { SentrySdk } from './sdk.js';

/** Gives each HTTP request a Sentry scope of its own, so that its tags and user reach no other's report. */
export function isolateRequests(sentry: Pick<SentrySdk, 'withIsolationScope'>): void {
  const isolated = new WeakSet<Server>();

  // Sentry can only open a scope around a call, and the channel fires just before the call to `emit`.
  subscribe<{ server: Server }>('http.server.request.start', ({ server }) => {
    if (isolated.has(server)) return;
    isolated.add(server);

    const emit = server.emit.bind(server) as (event: string, ...args: unknown[]) => boolean;
    server.emit = ((event: string, ...args: unknown[]) => {
      if (event !== 'request') return emit(event, ...args);
      const [request, response] = args as [IncomingMessage, ServerResponse];
      return sentry.withIsolationScope((scope) => {
        scope.setSDKProcessingMetadata({ normalizedRequest: { method: request.method, url: request.url } });
        // Their events come from the socket, where a tag would land on the scope that all requests inherit.
        const inScope = new AsyncResource('SentryScope');
        for (const stream of [request, response]) {
          const emitOnStream = stream.emit;
          stream.emit = (...event: unknown[]) =>
            inScope.runInAsyncScope(emitOnStream as never, stream, ...event);
        }
        return emit(event, ...args);
      });
    }) as Server['emit'];
  });
}
