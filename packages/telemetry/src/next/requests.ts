import { AsyncLocalStorage } from 'node:async_hooks';
import type { ServerResponse } from 'node:http';
import { trace, type ProxyTracerProvider } from '@opentelemetry/api';
import { suppressTracing } from '@opentelemetry/core';
import { captureContext } from '../context/carrier.js';
import { addResponseHeader } from '../http/response-headers.js';
import { isIgnored } from '../http/server.js';
import { processWide } from '../process-wide.js';
import { currentRequest, REQUEST_KEY, type RequestState } from '../requests/request-state.js';
import { subscribe } from '../subscribe.js';
import { adaptForNext, thinnedOut, type Replace } from './tracer.js';

/** Next opens one of these for the proxy and another for the render. */
const REQUEST_SPANS = new Set(['BaseServer.handleRequest', 'Next.request']);

/** What Next has learnt of a request, under a registered symbol because each of its bundles reads it. */
const META = Symbol.for('NextInternalRequestMeta');

interface Arrival {
  request: { [META]?: { match?: { definition?: { pathname?: string } } } };
  response: ServerResponse;
}

interface Served {
  request: RequestState;
  isNamed: boolean;
}

/** After a proxy, Next rebuilds the context from the headers, so the request is also kept out of its reach. */
const served = processWide('next requests', () => new AsyncLocalStorage<Served | undefined>());

/** The first route is the match. A later one is the error page. It replaces the catch-all of a custom server. */
export function nameRoute(route: unknown, current: Served | undefined = served.getStore()): void {
  if (!current || current.isNamed || typeof route !== 'string') return;
  current.isNamed = true;
  current.request.route = route;
}

/** Lets the browser, and anyone with `curl -i`, find a response's trace. */
export function nameTraceInResponses(): void {
  subscribe<Arrival>('http.server.request.start', ({ response }) => {
    const { traceparent } = currentRequest() ? captureContext() : {};
    if (traceparent) addResponseHeader(response, 'server-timing', `traceparent;desc="${traceparent}"`);
  });
}

/** Makes our one server span stand for Next's, and our client spans for its fetch spans. */
export function shareRequestSpans(): void {
  subscribe<Arrival>('http.server.request.start', ({ request: incoming, response }) => {
    const request = currentRequest();
    const current = request && { request, isNamed: false };
    served.enterWith(current);
    if (!current) return;
    // No span of Next's has the route of a `pages/api` handler. This runs before the server span ends.
    const nameByMatch = (): void => nameRoute(incoming[META]?.match?.definition?.pathname, current);
    response.once('close', nameByMatch);
  });

  const replace: Replace = (type, attributes, active) => {
    const request = served.getStore()?.request;
    nameRoute(attributes['next.route']);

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
