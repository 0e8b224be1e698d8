import type { IncomingHttpHeaders, ServerHttp2Stream } from 'node:http2';
import { context } from '@opentelemetry/api';
import { CORRELATION_HEADER } from '../context/correlation.js';
import { finalRoute } from '../frameworks/index.js';
import { subscribe } from '../subscribe.js';
import { countBytes, declaredLength, watchers, watchEvents, type Watcher } from './messages.js';
import { addStreamHeader } from './response-headers.js';
import { ServedRequest, type Ending } from './served-request.js';
import { parseTarget, type Arrival } from './server-attributes.js';
import { countRead, countWritten, isIgnored, UNTRACED } from './server.js';

const CONNECTION_LOST = new Set(['ECONNRESET', 'EPIPE']);
let watching = false;

/** Gives each stream of a `node:http2` server what an HTTP/1 request gets, under the core or the compatibility API. */
export function traceHttp2Servers(): void {
  subscribe('http2.server.stream.created', begin);
}

/** gRPC has an instrumentation of its own. */
export function isGrpc(contentType: unknown): boolean {
  return typeof contentType === 'string' && /^application\/grpc(?!-web)/.test(contentType);
}

function begin({ stream, headers }: { stream: ServerHttp2Stream; headers: IncomingHttpHeaders }): void {
  // The streams that a server pushes have even numbers.
  if ((stream.id ?? 0) % 2 === 0) return;
  if (isGrpc(headers['content-type'])) return;
  if (!watching) watchStreams(Object.getPrototypeOf(stream) as object);
  const target = parseTarget(headers[':path'] ?? '');
  target.authority ??= headers[':authority'];
  if (isIgnored(target.path)) {
    watchers.set(stream, { active: UNTRACED, heard: () => undefined });
    return void context.attach(UNTRACED);
  }

  const { encrypted, socket } = stream.session ?? {};
  const scheme = encrypted ? 'https' : 'http';
  const served = new Http2Request(
    { method: headers[':method'], target, headers, scheme, version: '2', socket },
    stream,
  );
  watchers.set(stream, served);
  // Node emits the stream on the next tick, which inherits this context.
  context.attach(served.active);
  if (served.correlationId) addStreamHeader(stream, CORRELATION_HEADER, served.correlationId);
}

function watchStreams(prototype: object): void {
  watching = true;
  watchEvents(prototype);
  countBytes(prototype, 'push', countRead);
  for (const method of ['write', 'end']) countBytes(prototype, method, countWritten);
}

class Http2Request extends ServedRequest implements Watcher {
  readonly #stream: ServerHttp2Stream;
  readonly #length: string | undefined;
  readonly #url: string;
  #brokenBy: unknown;

  constructor(arrival: Arrival, stream: ServerHttp2Stream) {
    super(arrival);
    this.#stream = stream;
    this.#url = arrival.target.path;
    this.#length = arrival.headers['content-length'];
  }

  get answering(): boolean {
    return this.#stream.headersSent && !this.#stream.aborted;
  }

  heard(_stream: object, event: string | symbol, detail: unknown): void {
    if (event === 'close') this.finish();
    else if (
      event === 'error' &&
      !CONNECTION_LOST.has(String((detail as NodeJS.ErrnoException | null)?.code))
    )
      this.#brokenBy = detail;
  }

  protected ending(): Ending {
    const { headersSent, sentHeaders, rstCode, aborted } = this.#stream;
    const isWhole = headersSent && !rstCode && !aborted;
    const isHead = (this.#stream as { headRequest?: boolean }).headRequest;
    // A file is sent without passing through `write`.
    const sent = isHead ? 0 : this.bytesWritten || (declaredLength(sentHeaders?.['content-length']) ?? 0);
    const status = headersSent ? Number(sentHeaders?.[':status'] ?? 200) : undefined;
    return {
      status,
      route: finalRoute(this, { url: this.#url }, status),
      brokenBy: this.#brokenBy,
      requestBytes: isWhole ? (declaredLength(this.#length) ?? (this.bytesRead || undefined)) : undefined,
      responseBytes: isWhole ? sent : undefined,
    };
  }
}
