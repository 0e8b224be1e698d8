import type { ClientHttp2Session, ClientHttp2Stream, IncomingHttpHeaders } from 'node:http2';
import type { Context } from '@opentelemetry/api';
import { contained } from '../notices.js';
import { subscribe } from '../subscribe.js';
import { wrapMethod } from '../wrap-method.js';
import { ClientCall } from './client-call.js';
import { isGrpc } from './http2-server.js';
import { declaredLength, watchers, watchEvents, type Watcher } from './messages.js';
import { fromList, removeFromList } from './outgoing-headers.js';

type Request = (this: object, headers?: unknown, ...rest: unknown[]) => ClientHttp2Stream;

const origins = new WeakMap<object, string>();
/** undici's calls have a span already. It announces each just before it opens the stream. */
let isUndiciSending = false;

/** Traces calls made with `http2.connect`. Node announces a stream only after it has fixed the headers, so this patches. */
export function traceHttp2Clients(): void {
  const http2 = process.getBuiltinModule('node:http2');
  const { connect } = http2;
  let patched = false;
  const remember = contained('Watching an HTTP/2 session', (session: object, authority: unknown): void => {
    origins.set(session, originOf(authority));
    if (!patched) wrapMethod(Object.getPrototypeOf(session) as object, 'request', traced);
    patched = true;
  });
  // A proxy keeps the function's name, arity and promisified form.
  http2.connect = new Proxy(connect, {
    apply(target, self, args: unknown[]) {
      const session = Reflect.apply(target, self, args) as ClientHttp2Session;
      remember(session, args[0]);
      return session;
    },
  });
  process.getBuiltinModule('node:module').syncBuiltinESMExports();

  subscribe<{ headers: unknown }>('undici:client:sendHeaders', ({ headers }) => {
    isUndiciSending = /^:/m.test(String(headers));
    if (isUndiciSending) queueMicrotask(() => (isUndiciSending = false));
  });
}

function originOf(authority: unknown): string {
  if (typeof authority === 'string') return new URL(authority).origin;
  const { protocol = 'https:', hostname, host, port } = authority as Partial<URL>;
  return `${protocol}//${hostname ?? host ?? 'localhost'}${port ? `:${port}` : ''}`;
}

function traced(request: Request): Request {
  return function (headers, ...rest) {
    const begun = begin(this, headers);
    if (!begun) return request.call(this, headers, ...rest);
    try {
      const stream = request.call(this, begun.headers, ...rest);
      follow(stream, begun.call);
      return stream;
    } catch (error) {
      begun.call.end(error);
      throw error;
    }
  };
}

const begin = contained('Starting an HTTP/2 call', (session: object, headers: unknown = {}) => {
  const origin = origins.get(session);
  const isUndicis = isUndiciSending;
  isUndiciSending = false;
  if (!origin || isUndicis || typeof headers !== 'object' || headers === null) return undefined;
  const given = fromList(Array.isArray(headers) ? headers : Object.entries(headers).flat());
  if (isGrpc(given.get('content-type'))) return undefined;
  const call = ClientCall.start(given.get(':method') ?? 'GET', origin, given.get(':path') ?? '/');
  if (!call) return undefined;
  call.requestBytes = declaredLength(given.get('content-length'));

  // Copies keep the symbol that lists the sensitive headers.
  const ours = call.headersBeside(given);
  if (Array.isArray(headers)) {
    const list: unknown[] = Object.assign([], headers);
    removeFromList(list, ours);
    list.push(...Object.entries(ours).flat());
    return { call, headers: list };
  }
  const copy: Record<string, unknown> = { ...headers };
  for (const name of Object.keys(copy))
    if (Object.hasOwn(ours, name.toLowerCase())) Reflect.deleteProperty(copy, name);
  return { call, headers: Object.assign(copy, ours) };
});

const follow = contained('Watching an HTTP/2 call', (stream: ClientHttp2Stream, call: ClientCall): void => {
  const active: Context = call.caller;
  const heard = contained(
    'Following an HTTP/2 call',
    (_stream: object, event: string | symbol, detail: unknown) => {
      if (event === 'response') {
        const headers = detail as IncomingHttpHeaders;
        call.status = Number(headers[':status']);
        if (stream.sentHeaders[':method'] !== 'HEAD')
          call.responseBytes = declaredLength(headers['content-length']);
      } else if (event === 'error') call.end(detail);
      else if (event === 'close') {
        if (stream.rstCode) call.responseBytes = undefined;
        call.end();
      }
    },
  );
  watchEvents(Object.getPrototypeOf(stream) as object);
  watchers.set(stream, { active, heard } satisfies Watcher);
});
