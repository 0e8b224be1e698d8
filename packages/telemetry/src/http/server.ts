import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import {
  context,
  propagation,
  ROOT_CONTEXT,
  SpanKind,
  SpanStatusCode,
  type Context,
} from '@opentelemetry/api';
import { suppressTracing } from '@opentelemetry/core';
import { CORRELATION_HEADER, givenCorrelationId } from '../context/correlation.js';
import { RequestContext } from '../context/request-context.js';
import { errorType } from '../errors/exception.js';
import { markFailed, recordError } from '../errors/record-error.js';
import { sendToReporters } from '../errors/reporters.js';
import type { Labels } from '../metrics/series.js';
import { contained } from '../notices.js';
import type { RequestState } from '../requests/request-state.js';
import { live } from '../settings/live.js';
import { tracer } from '../spans/tracer.js';
import { subscribe } from '../subscribe.js';
import { knownMethod, spanName } from './method.js';
import { routeOnRequest, trackRouting, type Routing } from './routes.js';
import { describeRequest } from './server-attributes.js';
import { inFlightFor, observeServers, recordDuration, type InFlight } from './server-metrics.js';

interface Arrival {
  request: IncomingMessage;
  response: ServerResponse;
  socket: Socket & { encrypted?: boolean; _httpMessage?: unknown };
}

interface Served extends RequestState, Routing {
  method: string;
  scheme: string;
  startedAt: number;
  inFlight: InFlight;
}

const SERVER = { kind: SpanKind.SERVER };
const UNTRACED = suppressTracing(ROOT_CONTEXT);
/** nginx's code for a client that left before the answer. */
const CLIENT_CLOSED = 499;

/** Gives every request to a `node:http` or `node:https` server a span, a context and a duration. */
export function traceHttpServers(): void {
  observeServers();
  trackRouting();
  subscribe('http.server.request.start', begin);
}

function begin({ request, response, socket }: Arrival): void {
  const { url = '/', headers } = request;
  const queryAt = url.indexOf('?');
  const path = queryAt < 0 ? url : url.slice(0, queryAt);
  if (isIgnored(path)) return enter(UNTRACED, request);

  const method = knownMethod(request.method);
  const scheme = socket.encrypted ? 'https' : 'http';
  const caller = propagation.extract(ROOT_CONTEXT, headers);
  const span = tracer().startSpan(spanName(method), SERVER, caller);
  const served: Served = {
    type: 'http',
    span,
    route: undefined,
    labels: undefined,
    error: undefined,
    errorReported: false,
    heldLines: undefined,
    ended: false,
    mounts: undefined,
    method,
    scheme,
    startedAt: performance.now(),
    inFlight: inFlightFor(scheme, method),
  };
  const active = new RequestContext(served, span, caller);
  served.inFlight.count++;
  const onClose = (): void => finish(served, active, request, response);
  response.on('close', onClose);
  // A pipelined request that still waits its turn hears of a lost connection only on the request.
  if (socket._httpMessage) request.on('close', () => socket.destroyed && onClose());
  enter(active, request);

  if (span.isRecording()) describeRequest(span, request, path);
  const correlationId = givenCorrelationId(caller);
  if (correlationId) {
    span.setAttribute('correlation.id', correlationId);
    response.setHeader(CORRELATION_HEADER, correlationId);
  }
}

export function isIgnored(path: string): boolean {
  for (const ignored of live.ignoredPaths) {
    if (path.startsWith(ignored) && (path.length === ignored.length || path[ignored.length] === '/'))
      return true;
  }
  return false;
}

/** Node calls the app's handler right after this subscriber, so the handler inherits what is attached here. */
function enter(active: Context, request: IncomingMessage): void {
  context.attach(active);
  // A body's events come from later reads of the socket, outside this context.
  if (request.headers['content-length'] || request.headers['transfer-encoding']) {
    request.emit = context.bind(active, request.emit);
  }
}

const finish = contained(
  'Ending a request span',
  (served: Served, active: Context, request: IncomingMessage, response: ServerResponse): void => {
    if (served.ended) return;
    served.ended = true;
    served.inFlight.count--;
    const { span, method } = served;
    const status = response.headersSent ? response.statusCode : CLIENT_CLOSED;
    const route = served.route ?? routeOnRequest(served, request);
    const labels: Labels = {
      'http.request.method': method,
      'url.scheme': served.scheme,
      'http.response.status_code': status,
      'http.route': route,
    };
    const name = spanName(method, route);
    if (status >= 500) {
      labels['error.type'] = served.error === undefined ? String(status) : errorType(served.error);
      context.with(active, () => fail(served, `${name} answered ${status}`));
    }
    served.heldLines = served.error = undefined;

    if (span.isRecording()) {
      span.updateName(name);
      for (const key in labels) if (labels[key] !== undefined) span.setAttribute(key, labels[key]);
      span.end();
    }
    recordDuration((performance.now() - served.startedAt) / 1000, Object.assign(labels, served.labels));
  },
);

/** Only the final status says that a request failed: an exception that became a 404 is not an error. */
function fail({ span, error, errorReported, heldLines = [] }: Served, summary: string): void {
  for (const write of heldLines) write();
  if (error === undefined) {
    if (span.isRecording()) span.setStatus({ code: SpanStatusCode.ERROR });
    if (!errorReported) sendToReporters(new Error(summary));
  } else if (errorReported && typeof error !== 'object') {
    // recordError knows an object that it has seen, but not a thrown string.
    markFailed(span, error);
  } else {
    recordError(error);
  }
}
