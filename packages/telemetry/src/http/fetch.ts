import { subscribe } from '../subscribe.js';
import { ClientCall } from './client-call.js';

interface UndiciRequest {
  origin: string | URL;
  method: string;
  path: string;
  upgrade?: string | null;
  /** Names and values, in turn. */
  headers: unknown[];
  addHeader(name: string, value: string): void;
}

interface Message {
  request: UndiciRequest;
  response: { statusCode: number };
  error: Error;
}

/** Traces `fetch`, and undici used directly. */
export function traceFetch(): void {
  const calls = new WeakMap<UndiciRequest, ClientCall>();

  subscribe<Message>('undici:request:create', ({ request }) => {
    const origin = String(request.origin).replace(/\/$/, '');
    // An upgrade or a tunnel has no end that undici reports.
    if (request.upgrade || request.method === 'CONNECT') return;
    const call = ClientCall.start(request.method, origin, request.path);
    if (!call) return;
    calls.set(request, call);
    for (let at = request.headers.length - 2; at >= 0; at -= 2) {
      if (Object.hasOwn(call.headers, String(request.headers[at]).toLowerCase()))
        request.headers.splice(at, 2);
    }
    for (const [name, value] of Object.entries(call.headers)) request.addHeader(name, value);
  });

  subscribe<Message>('undici:request:headers', ({ request, response }) => {
    const call = calls.get(request);
    if (call) call.status = response.statusCode;
  });

  subscribe<Message>('undici:request:trailers', ({ request }) => calls.get(request)?.end());

  subscribe<Message>('undici:request:error', ({ request, error }) => {
    const call = calls.get(request);
    // A caller that has its answer may cancel the rest of the body. That is not a failure.
    call?.end(call.status !== undefined && error?.name === 'AbortError' ? undefined : error);
  });
}
