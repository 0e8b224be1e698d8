import { AsyncLocalStorage } from 'node:async_hooks';
import type { ServerResponse } from 'node:http';
import { context, propagation, trace, type ProxyTracerProvider } from '@opentelemetry/api';
import { suppressTracing } from '@opentelemetry/core';
import { isIgnored } from '../http/server.js';
import { currentRequest, REQUEST_KEY, type RequestState } from '../requests/request-state.js';
import { subscribe } from '../subscribe.js';
import { adaptForNext, thinnedOut, type Replace } from './tracer.js';

/** Next opens one of these for the proxy and another for the render. */
const REQUEST_SPANS = new Set(['BaseServer.handleRequest', 'Next.request']);

/** Makes our one server span stand for Next's, and our client spans for its fetch spans. */
export function shareRequestSpans(): void {
  // After a proxy, Next rebuilds the context from the headers, so the request is also kept out of its reach.
  const served = new AsyncLocalStorage<RequestState | undefined>();

  subscribe<{ response: ServerResponse }>('http.server.request.start', ({ response }) => {
    const request = currentRequest();
    served.enterWith(request);
    if (!request) return;
    const carrier: { traceparent?: string } = {};
    propagation.inject(context.active(), carrier);
    if (carrier.traceparent) response.setHeader('server-timing', `traceparent;desc="${carrier.traceparent}"`);
  });

  const replace: Replace = (type, attributes, active) => {
    const request = served.getStore();
    const route = attributes['next.route'];
    // The first route is the match. A later one is the error page.
    if (request && typeof route === 'string') request.route ??= route;

    if (type === 'AppRender.fetch') return active;
    if (!REQUEST_SPANS.has(type)) return undefined;
    if (request) return trace.setSpan(active.setValue(REQUEST_KEY, request), request.span);
    // Next listens before it runs `instrumentation.ts`. A request from that time keeps Next's own span.
    const [path = ''] = String(attributes['http.target']).split('?');
    return isIgnored(path) ? suppressTracing(active) : undefined;
  };

  const registered = trace.getTracerProvider() as ProxyTracerProvider;
  registered.setDelegate(adaptForNext(registered.getDelegate(), (tracer) => thinnedOut(tracer, replace)));
}
