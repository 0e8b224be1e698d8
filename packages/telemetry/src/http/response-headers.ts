import type { ServerResponse } from 'node:http';
import type { OutgoingHttpHeaders, ServerHttp2Stream } from 'node:http2';
import { contained } from '../notices.js';

// `setHeader` would change how Node reads the app's own `writeHead`: it then refuses a list of pairs, and merges
// names that differ in case. So our headers join the response only as it is written.

interface Storing {
  _storeHeader(statusLine: string, headers: unknown): void;
}

/** Headers that are lists, where ours stands beside the app's. Any other that the app sets is the app's alone. */
const LISTS = new Set(['server-timing']);
const PRINTABLE = /^[ -~]*$/;

/** Adds a header, with a lower-case name, to a response that the app has not written yet. */
export function addResponseHeader(response: ServerResponse, name: string, value: string): void {
  const store = (response as Partial<Storing>)._storeHeader;
  if (!store || !PRINTABLE.test(value)) return;
  hide(response, '_storeHeader', function (this: Storing, statusLine: string, headers: unknown): void {
    const ours = isWanted(name, headers) ? `${name}: ${value}\r\n` : '';
    store.call(this, statusLine + ours, headers);
  });
}

/** The same, for an HTTP/2 stream. */
export function addStreamHeader(stream: ServerHttp2Stream, name: string, value: string): void {
  const headersAt = { respond: 0, respondWithFile: 1, respondWithFD: 1 };
  for (const [method, at] of Object.entries(headersAt)) {
    const respond = stream[method as keyof typeof headersAt] as (...args: unknown[]) => unknown;
    hide(stream, method, function (this: unknown, ...args: unknown[]): unknown {
      const headers = args[at] === undefined ? {} : (args[at] as OutgoingHttpHeaders | unknown[]);
      // Node writes into a list, and must go on refusing a frozen one.
      const isOpen = Array.isArray(headers) ? Object.isExtensible(headers) : typeof headers === 'object';
      if (isOpen && headers !== null && isWanted(name, headers)) {
        args[at] = Array.isArray(headers)
          ? Object.assign([], headers, { [headers.length]: name, [headers.length + 1]: value })
          : { ...headers, [name]: value };
      }
      return respond.apply(this, args);
    });
  }
}

const isWanted = contained('Adding a response header', (name: string, headers: unknown): boolean => {
  return LISTS.has(name) || !namesOf(headers).some((given) => String(given).toLowerCase() === name);
});

function namesOf(headers: unknown): unknown[] {
  if (!Array.isArray(headers)) return Object.keys(headers ?? {});
  if (Array.isArray(headers[0])) return headers.map((pair: unknown[] | undefined) => pair?.[0]);
  return headers.filter((_, at) => at % 2 === 0);
}

function hide(holder: object, name: string, value: unknown): void {
  Object.defineProperty(holder, name, { value, configurable: true, writable: true });
}
