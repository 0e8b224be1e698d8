import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { context, ROOT_CONTEXT } from '@opentelemetry/api';
import { suppressTracing } from '@opentelemetry/core';
import { CORRELATION_HEADER } from '../context/correlation.js';
import { finalRoute, trackRouting } from '../frameworks/index.js';
import { contained } from '../notices.js';
import { currentRequest } from '../requests/request-state.js';
import { live } from '../settings/live.js';
import { subscribe } from '../subscribe.js';
import { countBytes, declaredLength, watcherOf, watchers, watchEvents, type Watcher } from './messages.js';
import { addResponseHeader } from './response-headers.js';
import { noteError } from './routes.js';
import { ServedRequest, type Ending } from './served-request.js';
import { parseTarget, type Arrival } from './server-attributes.js';
import { observeServers } from './server-metrics.js';

interface Start {
  request: IncomingMessage;
  response: ServerResponse;
  socket: Socket & { encrypted?: boolean };
}

/** What Node keeps of a response that it has begun to write. */
interface Written {
  _header: string | null;
  _hasBody: boolean;
}

export const UNTRACED = suppressTracing(ROOT_CONTEXT);

/** Gives every request to a `node:http` or `node:https` server a span, a context and a duration. */
export function traceHttpServers(): void {
  observeServers();
  trackRouting();
  subscribe('http.server.request.start', begin);
  process.on('uncaughtExceptionMonitor', contained('Recording an uncaught exception', noteUncaught));
}

export function isIgnored(path: string): boolean {
  for (const ignored of live.ignoredPaths) {
    if (path.startsWith(ignored) && (path.length === ignored.length || path[ignored.length] === '/'))
      return true;
  }
  return false;
}

let watching = false;

/** Node calls the app's handler right after this subscriber, so the handler inherits what is attached here. */
function begin({ request, response, socket }: Start): void {
  if (!watching) watchMessages();
  const target = parseTarget(request.url ?? '/');
  if (isIgnored(target.path)) {
    watchers.set(request, { active: UNTRACED, heard: () => undefined });
    return void context.attach(UNTRACED);
  }

  const { method, headers, httpVersion: version } = request;
  const scheme = socket.encrypted ? 'https' : 'http';
  const served = new Http1Request({ method, target, headers, scheme, version, socket }, request, response);
  watchers.set(request, served);
  watchers.set(response, served);
  context.attach(served.active);
  if (served.correlationId) addResponseHeader(response, CORRELATION_HEADER, served.correlationId);
}

function watchMessages(): void {
  watching = true;
  const { IncomingMessage, ServerResponse } = process.getBuiltinModule('node:http');
  watchEvents(IncomingMessage.prototype);
  watchEvents(ServerResponse.prototype);
  countBytes(IncomingMessage.prototype, 'push', countRead);
  for (const method of ['write', 'end']) countBytes(ServerResponse.prototype, method, countWritten);
}

export function countRead(message: object, bytes: number): void {
  const served = watcherOf(message);
  if (served instanceof ServedRequest) served.bytesRead += bytes;
}

export function countWritten(message: object, bytes: number): void {
  const served = watcherOf(message);
  if (served instanceof ServedRequest) served.bytesWritten += bytes;
}

/** A handler with no framework around it throws to the process. If that ends it, the span is what explains why. */
function noteUncaught(error: unknown): void {
  const request = currentRequest();
  const isFatal =
    process.listenerCount('uncaughtException') === 0 && !process.hasUncaughtExceptionCaptureCallback();
  if (isFatal && request instanceof ServedRequest) request.finish(error);
  else noteError({ error });
}

class Http1Request extends ServedRequest implements Watcher {
  readonly #request: IncomingMessage;
  readonly #response: ServerResponse;
  readonly #socket: Socket;
  readonly #length: string | undefined;
  readonly #isChunked: boolean;

  constructor(arrival: Arrival, request: IncomingMessage, response: ServerResponse) {
    super(arrival);
    this.#request = request;
    this.#response = response;
    this.#socket = request.socket;
    this.#length = arrival.headers['content-length'];
    this.#isChunked = arrival.headers['transfer-encoding'] !== undefined;
  }

  get answering(): boolean {
    return this.#response.headersSent && !this.#socket.destroyed;
  }

  carries(message: object): boolean {
    return message === this.#request || message === this.#response;
  }

  heard(message: object, event: string | symbol): void {
    if (event !== 'close') return;
    // A pipelined request that still waits its turn hears of a lost connection only on the request.
    if (message === this.#response || (this.#socket.destroyed && !this.#response.socket)) this.finish();
  }

  /** Reads no more than it must: Express gives each message a shape of its own, which makes every read slow. */
  protected ending(): Ending {
    const request = this.#request;
    const response = this.#response;
    const { _header: head, _hasBody: hasBody } = response as unknown as Written;
    // `statusCode` can still be set after the status line has gone, and error handlers do so.
    const status = head ? Number(head.slice(9, 12)) : undefined;
    if (status !== undefined && this.error !== undefined && response.statusCode >= 500)
      this.failedLate = true;
    const { errored } = response;
    const isWhole = response.writableEnded && !errored;
    let requestBytes = isWhole || request.complete ? declaredLength(this.#length) : undefined;
    // Node drops, unseen, what is left of a body that the app did not read.
    if (this.#isChunked && request.complete && request.readableDidRead) requestBytes = this.bytesRead;
    return {
      status,
      route: finalRoute(this, request, status),
      // Node itself fails a pipelined response that never got its turn on the socket.
      brokenBy: errored && response.socket ? errored : undefined,
      requestBytes,
      responseBytes: isWhole ? (hasBody ? this.bytesWritten : 0) : undefined,
    };
  }
}
