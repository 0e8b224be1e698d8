import type { ClientRequest, IncomingMessage } from 'node:http';
import type { Context } from '@opentelemetry/api';
import { contained } from '../notices.js';
import { subscribe } from '../subscribe.js';
import { wrapMethod } from '../wrap-method.js';
import { ClientCall } from './client-call.js';
import { declaredLength, watchers, watchEvents, type Watcher } from './messages.js';
import { fromList, removeFromList } from './outgoing-headers.js';

/** What Node keeps of a request that it has begun to write. */
interface Written {
  _header: string | null;
  _headerSent: boolean;
  _contentLength: unknown;
  outputData: { data: unknown }[];
}

/** Traces requests made with `node:http` and `node:https`, and so axios, got and most SDKs. */
export function traceHttpClients(): void {
  let watching = false;

  subscribe<{ request: ClientRequest }>('http.client.request.created', ({ request }) => {
    // Node has already fixed the headers of a request with `Expect`, or with headers given as an array.
    const head = (request as unknown as Written)._header;
    const host = String((head ? fromList(headersIn(head)).get('host') : request.getHeader('host')) ?? '');
    const origin = [host, request.host]
      .map((name) => `${request.protocol}//${name}`)
      .find((url) => URL.canParse(url));
    const call = origin && ClientCall.start(request.method, origin, request.path);
    if (!call) return;
    if (!watching) watchRequests();
    watching = true;
    watchers.set(request, new Outgoing(call, request));
    if (head) addToFixedHeaders(call, request as unknown as Written, head);
  });

  subscribe<{ request: ClientRequest; response: IncomingMessage }>(
    'http.client.response.finish',
    ({ request, response }) => outgoing(request)?.answered(response),
  );
}

function outgoing(request: object): Outgoing | undefined {
  const watcher = watchers.get(request);
  return watcher instanceof Outgoing ? watcher : undefined;
}

function watchRequests(): void {
  const { ClientRequest, IncomingMessage } = process.getBuiltinModule('node:http');
  watchEvents(ClientRequest.prototype);
  watchEvents(IncomingMessage.prototype);
  // Our headers go in last, when the app has set and signed all of its own.
  wrapMethod<(this: object) => void>(
    ClientRequest.prototype,
    '_implicitHeader',
    (render) =>
      function () {
        addHeaders(this as ClientRequest);
        render.call(this);
      },
  );
  for (const { prototype } of [ClientRequest, IncomingMessage]) {
    wrapMethod<(this: object, ...args: unknown[]) => unknown>(
      prototype,
      'destroy',
      (destroy) =>
        function (...args) {
          if (args[0] == null && !(this as ClientRequest).destroyed) outgoing(this)?.givenUp();
          return destroy.apply(this, args);
        },
    );
  }
}

const addHeaders = contained('Adding headers to a request', (request: ClientRequest): void => {
  const call = outgoing(request)?.call;
  if (!call || request.headersSent) return;
  const ours = call.headersBeside(fromList(Object.entries(request.getHeaders()).flat()));
  for (const [name, value] of Object.entries(ours)) request.setHeader(name, value);
});

function headersIn(head: string): string[] {
  return [...head.matchAll(/\r\n([^:\r]+): ([^\r]*)/g)].flatMap(([, name = '', value = '']) => [name, value]);
}

/** No socket is assigned yet, so the text is still in the request, or first in its queue. */
function addToFixedHeaders(call: ClientCall, request: Written, head: string): void {
  const [queued] = request.outputData;
  if (request._headerSent && queued?.data !== head) return;
  const list = headersIn(head);
  const ours = call.headersBeside(fromList(list));
  if (!Object.values(ours).every((value) => /^[ -~]*$/.test(value))) return;
  removeFromList(list, ours);
  list.push(...Object.entries(ours).flat());
  const lines = list.map((text, at) => (at % 2 === 0 ? `\r\n${text}: ` : text));
  request._header = `${head.slice(0, head.indexOf('\r\n'))}${lines.join('')}\r\n\r\n`;
  if (request._headerSent && queued) queued.data = request._header;
}

class Outgoing implements Watcher {
  readonly active: Context;
  #response: IncomingMessage | undefined;
  #timedOut = false;
  #cancelled = false;

  constructor(
    readonly call: ClientCall,
    private readonly request: ClientRequest,
  ) {
    this.active = call.caller;
  }

  answered(response: IncomingMessage): void {
    const { call, request } = this;
    this.#response = response;
    watchers.set(response, this);
    call.status = response.statusCode;
    call.requestBytes = declaredLength((request as unknown as Written)._contentLength);
    if (request.method !== 'HEAD') call.responseBytes = declaredLength(response.headers['content-length']);
  }

  /** Node reports the app's own `destroy()` as a reset connection. After a timeout, it is a failure all the same. */
  givenUp(): void {
    this.#cancelled = !this.#timedOut;
  }

  heard(message: object, event: string | symbol, detail: unknown): void {
    Outgoing.#hear(this, message, event, detail);
  }

  static readonly #hear = contained(
    'Following an outgoing request',
    (self: Outgoing, message: object, event: string | symbol, detail: unknown): void => {
      const response = self.#response;
      if (event === 'timeout') self.#timedOut = true;
      else if (event === 'error') self.#end(detail);
      else if (event === 'end') self.call.end();
      else if (event === 'upgrade' || event === 'connect') {
        self.call.status = (detail as IncomingMessage).statusCode;
        self.call.end();
      } else if (event === 'close' && message === self.request) {
        self.#end(response?.complete === false ? response.errored : undefined);
      }
    },
  );

  #end(error: unknown): void {
    if (this.#response?.complete === false) this.call.responseBytes = undefined;
    this.call.end(this.#cancelled ? undefined : error);
  }
}
