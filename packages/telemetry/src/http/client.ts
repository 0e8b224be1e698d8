import { errorMonitor } from 'node:events';
import type { ClientRequest, IncomingMessage } from 'node:http';
import { subscribe } from '../subscribe.js';
import { ClientCall } from './client-call.js';

/** Traces requests made with `node:http` and `node:https`, and so axios, got and most SDKs. */
export function traceHttpClients(): void {
  const calls = new WeakMap<ClientRequest, ClientCall>();

  subscribe<{ request: ClientRequest }>('http.client.request.created', ({ request }) => {
    const host = String(request.getHeader('host') ?? request.host);
    const call = ClientCall.start(request.method, `${request.protocol}//${host}`, request.path);
    if (!call) return;
    calls.set(request, call);
    // Unlike an 'error' listener, the monitor leaves an unhandled error unhandled.
    request.on(errorMonitor, (error) => call.end(error));
    request.on('close', () => call.end());
    // Node has already fixed the headers of a request with `Expect` or with headers given as an array.
    if (request.headersSent) return;
    for (const [name, value] of Object.entries(call.headers)) request.setHeader(name, value);
  });

  subscribe<{ request: ClientRequest; response: IncomingMessage }>(
    'http.client.response.finish',
    ({ request, response }) => {
      const call = calls.get(request);
      if (!call) return;
      call.status = response.statusCode;
      response.on('end', () => call.end());
      request.prependListener('close', () =>
        call.end(response.complete ? undefined : (response.errored ?? undefined)),
      );
    },
  );
}
