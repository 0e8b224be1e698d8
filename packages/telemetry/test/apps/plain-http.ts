import http from 'node:http';
import http2 from 'node:http2';
import type { AddressInfo } from 'node:net';
import { pipeline, Readable } from 'node:stream';
import { currentTraceId, getBaggage, setAttributes, withSpan } from '@spanlab/telemetry';
import express from 'express';

const urlOf = (server: { address(): unknown }) =>
  `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
const say = (line: object) => console.log(JSON.stringify(line));

const NodesAgent = (new Response(), (globalThis as any)[Symbol.for('undici.globalDispatcher.1')].constructor);
const smallPool = new NodesAgent({ connections: 2 });

/** Sends the given headers through each client. The answers are the headers that arrived. */
const CLIENTS: Record<string, (headers: Record<string, string>) => Promise<unknown>> = {
  fetch: async (headers) => (await fetch(`${urlOf(server)}/echo`, { headers })).json(),
  object: (headers) => viaHttp(headers),
  list: (headers) => viaHttp(['host', urlOf(server).slice(7), ...Object.entries(headers).flat()]),
  expect: (headers) => viaHttp({ ...headers, expect: '100-continue' }),
  late: (headers) => viaHttp({}, (request) => request.setHeaders(new Map(Object.entries(headers)))),
  async http2(headers) {
    const session = http2.connect(urlOf(second));
    const chunks = await session.request({ ':path': '/echo', ...headers }).toArray();
    session.close();
    return JSON.parse(chunks.join(''));
  },
};

function viaHttp(headers: any, prepare?: (request: http.ClientRequest) => void): Promise<unknown> {
  return new Promise((resolve) => {
    const request = http.request(`${urlOf(server)}/echo`, { headers }, async (answer) =>
      resolve(JSON.parse((await answer.toArray()).join(''))),
    );
    prepare?.(request);
    request.end();
  });
}

/** Each begins a call that gets no answer, and returns what gives it up. */
const CANCELS: Record<string, (url: string) => [Promise<unknown>, () => void]> = {
  abort: (url) => aborting((signal) => fetch(url, { signal })),
  reason: (url) => aborting((signal) => fetch(url, { signal }), new Error('the user left')),
  timeout: (url) => aborting((signal) => fetch(url, { signal }), new DOMException('slow', 'TimeoutError')),
  signal: (url) => aborting((signal) => closing(http.get(url, { signal }))),
  destroy(url) {
    const request = http.get(url);
    return [closing(request), () => request.destroy()];
  },
  idle(url) {
    const request = http.get(url).on('timeout', () => request.destroy());
    return [closing(request), () => request.setTimeout(1)];
  },
};

function aborting(
  call: (signal: AbortSignal) => Promise<unknown>,
  reason?: Error,
): [Promise<unknown>, () => void] {
  const controller = new AbortController();
  return [call(controller.signal).catch(() => {}), () => controller.abort(reason)];
}

const closing = (request: http.ClientRequest) =>
  new Promise((done) => request.on('error', () => {}).on('close', done));

let giveUp = () => {};

async function serve(request: any, response: any) {
  const url = new URL(request.url.replace('*', '/'), 'http://shop');
  const choice = url.searchParams.get('how')!;
  switch (url.pathname) {
    case '/echo':
      return response.end(JSON.stringify(request.headers));
    case '/pairs':
      return response.writeHead(200, [['content-type', 'text/plain']]).end('ok');
    case '/send':
      return response.end(JSON.stringify(await CLIENTS[choice]!(JSON.parse(request.headers['x-send']))));
    case '/pooled': {
      const answer = await fetch(`${urlOf(server)}/echo`, { dispatcher: smallPool } as RequestInit);
      return response.end(JSON.stringify({ sent: await answer.json(), after: getBaggage('n') }));
    }
    case '/cancel': {
      const [ended, cancel] = CANCELS[choice]!(`${urlOf(server)}/never`);
      giveUp = cancel;
      return ended.then(() => response.end());
    }
    case '/never':
      return giveUp();
    case '/left':
      for (const [name, message] of Object.entries({ request, response }) as [string, any][])
        message.on(
          'close',
          () => (say({ closed: name, traceId: currentTraceId() }), setAttributes({ [name]: 'closed' })),
        );
      return say({ waiting: currentTraceId() });
    case '/sized':
      await request.toArray();
      response.write('é');
      return response.end(Buffer.alloc(98));
    case '/piped':
      return pipeline(Readable.from(failing()), response, () => {});
    case '/crash':
      return setImmediate(() => {
        throw new Error('no handler');
      });
    default:
      return withSpan('work', () => response.end());
  }
}

async function* failing() {
  yield 'a';
  await new Promise(setImmediate);
  throw new Error('the disk is gone');
}

const app = express().get('/late', (_request, response) => {
  response.write('a');
  throw new Error('too late');
});
const server = http.createServer((request, response) =>
  (request.url === '/late' ? app : serve)(request, response),
);
const second = http2.createServer(serve);
second.listen(0, '127.0.0.1', () =>
  server.listen(0, '127.0.0.1', () =>
    console.log(`port ${(server.address() as AddressInfo).port} http2 ${urlOf(second)} `),
  ),
);
