import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { sendLoad } from './load.js';

async function serve(listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

const numbered = (index: number) => ({ path: `/${index}` });

test('sends each request once, and shows `accept` the response that belongs to it', async () => {
  const paths: string[] = [];
  const url = await serve(({ url }, response) => {
    paths.push(url!);
    response.end(url);
  });
  const accept = (_status: number, body: string, index: number) => body === `/${index}`;

  const result = await sendLoad({ url, requests: 103, connections: 10, request: numbered, accept });

  expect(result).toMatchObject({ requests: 103, connections: 10, errors: 0 });
  expect(paths.toSorted()).toEqual(Array.from({ length: 103 }, (_, index) => `/${index}`).sort());
});

test('a quick failure is charged the whole timeout and adds nothing to rps', async () => {
  const url = await serve((_request, response) => response.writeHead(500).end());
  const result = await sendLoad({ url, requests: 20, connections: 2, request: numbered, timeoutSeconds: 30 });
  expect(result).toMatchObject({ errors: 20, rps: 0, p50: 30_000, p99: 30_000 });
});

test('a few failures show in p99 and in the errors', async () => {
  const url = await serve(({ url }, response) => response.writeHead(url!.endsWith('0') ? 503 : 200).end());
  const result = await sendLoad({ url, requests: 100, connections: 4, request: numbered });
  expect(result).toMatchObject({ errors: 10, p99: 60_000 });
  expect(result.p50).not.toBe(60_000);
});

test('a 200 with the wrong body is a failure', async () => {
  const url = await serve((_request, response) => response.end('[]'));
  const accept = (_status: number, body: string) => body !== '[]';
  expect(await sendLoad({ url, requests: 5, connections: 1, request: numbered, accept })).toMatchObject({
    errors: 5,
  });
});

test('a request that is never answered is a failure', async () => {
  const url = await serve(() => undefined);
  const result = await sendLoad({ url, requests: 2, connections: 2, request: numbered, timeoutSeconds: 1 });
  expect(result).toMatchObject({ errors: 2, rps: 0, p50: 1000 });
});

test('a dropped connection is a failure, and the load still ends', async () => {
  const url = await serve((request) => request.socket.destroy());
  const result = await sendLoad({ url, requests: 6, connections: 2, request: numbered, timeoutSeconds: 1 });
  expect(result).toMatchObject({ errors: 6, rps: 0 });
});

test('an abort ends the load', async () => {
  const abort = new AbortController();
  const url = await serve(() => abort.abort(new Error('Interrupted.')));
  await expect(
    sendLoad({ url, requests: 50, connections: 1, request: numbered }, abort.signal),
  ).rejects.toThrow('Interrupted.');
});

test.for([
  { requests: 0, connections: 1 },
  { requests: 1_000_001, connections: 1 },
  { requests: 10, connections: 1001 },
  { requests: 1.5, connections: 1 },
])('refuses $requests requests on $connections connections', async (size) => {
  const url = await serve((_request, response) => response.end());
  await expect(sendLoad({ url, ...size, request: numbered })).rejects.toThrow(RangeError);
});
