import type { IncomingHttpHeaders } from 'node:http';
import autocannon from 'autocannon';
import { percentile } from './statistics.js';

export interface LoadRequest {
  method?: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  path: string;
  headers?: Record<string, string>;
  /** Sent as JSON. */
  body?: unknown;
}

export interface Load {
  /** The origin. */
  url: string;
  requests: number;
  connections: number;
  /** Called once for each request, with 0, 1, 2… */
  request(index: number): LoadRequest;
  /** Whether a response is the right one. The default accepts any 2xx. */
  accept?(status: number, body: string, index: number, headers: IncomingHttpHeaders): boolean;
  /** `first-byte` stops the clock when the headers arrive. The default is `last-byte`. */
  clock?: 'first-byte' | 'last-byte';
  timeoutSeconds?: number;
}

export interface LoadResult {
  requests: number;
  connections: number;
  /** Milliseconds. A failed request counts as having taken the whole timeout. */
  p50: number;
  p99: number;
  /** Accepted responses a second. */
  rps: number;
  /** Requests that got no response in time, or one that was not accepted. */
  errors: number;
}

export const MAX_REQUESTS = 1_000_000;
export const MAX_CONNECTIONS = 1000;

export async function sendLoad(load: Load, signal?: AbortSignal): Promise<LoadResult> {
  const { requests, timeoutSeconds = 60, accept = (status) => status >= 200 && status < 300 } = load;
  checkRange('requests', requests, MAX_REQUESTS);
  checkRange('connections', load.connections, MAX_CONNECTIONS);
  signal?.throwIfAborted();
  const connections = Math.min(load.connections, requests);

  // autocannon's own histogram rounds to whole milliseconds and takes in failures, so times are kept here.
  const times: number[] = [];
  let next = 0;
  let accepted = false;
  const startedAt = performance.now();
  let endedAt = startedAt;

  const done = Promise.withResolvers<unknown>();
  const cannon = autocannon(
    {
      url: load.url,
      amount: requests,
      connections,
      timeout: timeoutSeconds,
      // It notices that it has finished only when it takes a sample.
      sampleInt: 25,
      requests: [
        {
          setupRequest(defaults, context) {
            const index = next++;
            Object.assign(context, { index });
            return { ...defaults, ...onTheWire(load.request(index)) };
          },
          onResponse(status, body, context, headers = {}) {
            accepted = accept(status, body, (context as { index: number }).index, headers);
          },
        },
      ],
      setupClient(client) {
        let headersAt = 0;
        let bodyTime = 0;
        client.on('headers', () => (headersAt = performance.now()));
        client.on('response', (_status, _bytes, time) => {
          endedAt = performance.now();
          if (load.clock === 'first-byte') bodyTime = endedAt - headersAt;
          if (accepted) times.push(Math.max(time - bodyTime, 0));
        });
      },
    },
    (error, result) => (error ? done.reject(error) : done.resolve(result)),
  );
  cannon.on('reqError', () => (endedAt = performance.now()));

  const stop = (): void => cannon.stop();
  signal?.addEventListener('abort', stop);
  await done.promise.finally(() => signal?.removeEventListener('abort', stop));
  signal?.throwIfAborted();

  const errors = requests - times.length;
  const charged = times.concat(new Array<number>(errors).fill(timeoutSeconds * 1000));
  return {
    requests,
    connections,
    p50: percentile(charged, 50),
    p99: percentile(charged, 99),
    rps: times.length === 0 ? 0 : (times.length * 1000) / (endedAt - startedAt),
    errors,
  };
}

function onTheWire({ method = 'GET', path, headers = {}, body }: LoadRequest): autocannon.Request {
  if (body === undefined) return { method, path, headers };
  return {
    method,
    path,
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify(body),
  };
}

function checkRange(name: string, value: number, max: number): void {
  if (!Number.isInteger(value) || value < 1 || value > max) {
    throw new RangeError(`A load takes 1 to ${max} ${name}, not ${value}.`);
  }
}
