import { hiddenField } from '../hidden-field.js';
import { onLoad } from '../libraries/loads.js';
import { subscribe } from '../subscribe.js';
import { ClientCall, timeoutBehind } from './client-call.js';
import { declaredLength } from './messages.js';
import { fromList, removeFromList } from './outgoing-headers.js';
import { bindQueuedRequests, bindGlobalDispatcher } from './undici-pools.js';

interface UndiciRequest {
  origin: string | URL;
  method: string;
  path: string;
  upgrade?: string | null;
  contentLength?: number | null;
  body?: unknown;
  /** Names and values, in turn. Before undici 6.7, the lines as they are sent. */
  headers: unknown[] | string;
  addHeader(name: string, value: string): void;
}

interface Message {
  request: UndiciRequest;
  response: { statusCode: number; headers: unknown };
  error: unknown;
}

const calls = hiddenField<ClientCall>();

/** Traces `fetch`, and undici used directly. */
export function traceFetch(): void {
  onLoad<{ prototype: object }>(
    { name: 'undici', file: /^lib\/(?:dispatcher\/)?dispatcher-base\.js$/ },
    (base) => bindQueuedRequests(base.prototype),
  );

  subscribe<Message>('undici:request:create', ({ request }) => {
    bindGlobalDispatcher();
    // An upgrade or a tunnel has no end that undici reports.
    if (request.upgrade || request.method === 'CONNECT') return;
    const call = ClientCall.start(request.method, String(request.origin).replace(/\/$/, ''), request.path);
    if (!call) return;
    calls.set(request, call);
    addHeaders(request, call);
  });

  subscribe<Message>('undici:request:headers', ({ request, response }) => {
    const call = calls.get(request);
    if (!call) return;
    call.status = response.statusCode;
    call.requestBytes =
      request.contentLength ?? (Buffer.isBuffer(request.body) ? request.body.length : undefined);
    if (request.method !== 'HEAD') call.responseBytes = contentLengthIn(response.headers);
  });

  subscribe<Message>('undici:request:trailers', ({ request }) => calls.get(request)?.end());

  subscribe<Message>('undici:request:error', ({ request, error }) => {
    const call = calls.get(request);
    if (!call) return;
    call.responseBytes = undefined;
    call.end(!timeoutBehind(error) && isInsideAbort() ? undefined : error);
  });
}

function addHeaders(request: UndiciRequest, call: ClientCall): void {
  const { headers } = request;
  const isText = typeof headers === 'string';
  const list = isText
    ? [...headers.matchAll(/([^:\r\n]+): ([^\r]*)/g)].flatMap((match) => match.slice(1))
    : headers;
  const ours = call.headersBeside(fromList(list));
  removeFromList(list, ours);
  if (isText)
    request.headers = list.map((text, at) => `${String(text)}${at % 2 === 0 ? ': ' : '\r\n'}`).join('');
  for (const [name, value] of Object.entries(ours)) request.addHeader(name, value);
}

function contentLengthIn(headers: unknown): number | undefined {
  if (!Array.isArray(headers))
    return declaredLength((headers as Record<string, unknown> | null)?.['content-length']);
  const at = headers.findIndex(
    (name: Buffer, index) => index % 2 === 0 && name.length === 14 && /^content-length$/i.test(String(name)),
  );
  return at < 0 ? undefined : declaredLength(String(headers[at + 1]));
}

/** `abort(reason)` fails the request with the app's own reason, which can be anything. Only the stack tells. */
function isInsideAbort(): boolean {
  const sites = process.getBuiltinModule('node:util').getCallSites(40);
  return sites.some(({ scriptName }) => scriptName === 'node:internal/abort_controller');
}
