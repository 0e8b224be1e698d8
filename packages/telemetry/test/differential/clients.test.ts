import { createServer as createHttp2Server } from 'node:http2';
import { createServer, type Socket } from 'node:net';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { listen } from '../support/collector.js';
import type { App } from '../support/app.js';
import { anyOf, generate, headersIn, OWN_TRACEPARENT, PRELUDE, runBothWays, someOf } from './programs.js';

const HEADERS = [
  ['accept', 'text/plain'],
  ['X-Case', 'upper'],
  ['x-list', ['1', '2']],
  ['x-number', 7],
  ['TraceParent', OWN_TRACEPARENT],
  ['tracestate', 'app=1'],
  ['Baggage', 'app=1'],
  ['x-correlation-id', 'from-the-app'],
  ['authorization', 'HMAC c2lnbmVk'],
];
/** What the peer does, by the last part of the path. */
const ANSWERS = {
  sized: 'HTTP/1.1 200 OK\r\ncontent-length: 2\r\n\r\nhi',
  chunked: 'HTTP/1.1 500 Oh\r\ntransfer-encoding: chunked\r\n\r\n2\r\nhi\r\n0\r\nx-sum: 2\r\n\r\n',
  closing: 'HTTP/1.1 200 OK\r\nconnection: close\r\n\r\nhi',
  cut: 'HTTP/1.1 200 OK\r\ncontent-length: 9\r\n\r\nhi',
  held: 'HTTP/1.1 200 OK\r\ncontent-length: 9\r\n\r\n',
  garbled: 'nonsense\r\n\r\n',
  dropped: '',
  upgraded: 'HTTP/1.1 101 Switching\r\nconnection: upgrade\r\nupgrade: raw\r\n\r\nraw',
};
const OURS =
  /^(?:traceparent: 00-c{32}-.*|tracestate: caller=1|baggage: caller=1|x-correlation-id: caller)\r\n/gm;

/** The calls run inside a request, so that there is a trace, a state, baggage and an id to pass on. */
function insideRequest(calls: string[], imports = ''): string {
  return `${PRELUDE} import http from 'node:http'; ${imports}
    const server = http.createServer(async (request, response) => {
      const peer = request.headers['x-peer'];
      ${calls.map((call, n) => `try { log('call', ${n}); ${call} } catch (error) { log('threw', error.code ?? error.name, error.cause?.code); }`).join('\n')}
      response.setHeader('connection', 'close').end();
      server.close();
    }).listen(0, '127.0.0.1', () => console.log('port ' + server.address().port));`;
}

function begin(app: App, peer: string) {
  const traceparent = `00-${'c'.repeat(32)}-${'d'.repeat(16)}-01`;
  const context = { traceparent, tracestate: 'caller=1', baggage: 'caller=1', 'x-request-id': 'caller' };
  return app.call('/', { headers: { ...context, 'x-peer': peer } });
}

/** Keeps each whole request as it arrived, by its path. */
async function rawPeer(app: App): Promise<Record<string, string>> {
  const requests: Record<string, string> = {};
  const sockets: Socket[] = [];
  const server = createServer((socket) => {
    sockets.push(socket.on('error', () => {}));
    let text = '';
    socket.on('data', (chunk) => {
      text += chunk.toString('latin1');
      const bodyAt = text.indexOf('\r\n\r\n') + 4;
      if (bodyAt < 4) return;
      const isWhole = /transfer-encoding: chunked/i.test(text)
        ? /\r\n0\r\n(?:.+\r\n)*\r\n$/.test(text)
        : text.length >= bodyAt + Number(/content-length: (\d+)/i.exec(text)?.[1] ?? 0);
      if (!isWhole) return;
      const [path = '', answer = ''] = /\/\d+\/(\w+)/.exec(text) ?? [];
      requests[path] = text.replaceAll(url.slice(7), 'peer');
      text = '';
      socket.write(ANSWERS[answer as keyof typeof ANSWERS]);
      if (['closing', 'cut', 'dropped', 'garbled'].includes(answer)) socket.end();
    });
  });
  const url = await listen(server);
  await begin(app, url);
  for (const socket of sockets) socket.destroy();
  return requests;
}

async function compareOnTheWire(calls: string[]) {
  let carried = 0;
  const { plain, traced, spans } = await runBothWays(insideRequest(calls), async (app) => {
    const requests = Object.entries(await rawPeer(app));
    for (const [, text] of requests) {
      expect(text.match(/^traceparent:/gim)?.length ?? 0).toBeLessThanOrEqual(1);
      if (text.includes('c'.repeat(32))) carried++;
    }
    return Object.fromEntries(requests.map(([path, text]) => [path, text.replace(OURS, '')]));
  });
  expect(traced).toEqual(plain);
  expect(plain.ended).toBe(0);
  expect(carried).toBeGreaterThan(calls.length / 3);
  expect(spans.length).toBeGreaterThan(calls.length / 2);
}

test('node:http calls send the same bytes, and see the same events', async () => {
  const calls = await generate(
    fc.record({
      headers: headersIn(
        ['object', 'bare', 'frozen', 'flat', 'pairs'],
        [...HEADERS, ['expect', '100-continue']],
        [['host', 'peer']],
      ),
      method: anyOf('POST', 'PUT', 'purge'),
      agent: anyOf('undefined', 'false'),
      later: someOf(
        2,
        `req.setHeader('traceparent', '${OWN_TRACEPARENT}')`,
        `req.appendHeader('baggage', 'late=1')`,
        `log(req.getHeaderNames(), req.listenerCount('close'))`,
        `req.flushHeaders()`,
      ),
      body: anyOf(
        `req.end()`,
        `req.end('héllo')`,
        `req.write('a'); req.addTrailers({ 'x-sum': '1' }); req.end('b')`,
        `Readable.from(['a', 'b'.repeat(70000)]).pipe(req)`,
      ),
      answer: anyOf(...Object.keys(ANSWERS)),
      cancel: anyOf('req.destroy()', 'res.destroy()', 'stop.abort()', `req.destroy(new Error('mine'))`),
    }),
    200,
  );
  await compareOnTheWire(
    calls.map(
      ({ headers, method, agent, later, body, answer, cancel }, n) => `
        const stop = new AbortController();
        const req = http.request(peer + '/${n}/${answer}', { method: '${method}', headers: ${headers}, agent: ${agent}, signal: stop.signal });
        const events = [];
        let text = '';
        req.on('error', (error) => events.push(error.code ?? error.message));
        req.on('upgrade', (res, socket) => (events.push(res.statusCode), socket.destroy()));
        req.on('response', (res) => {
          events.push(res.statusCode, res.rawHeaders, res.listenerCount('end'));
          res.on('data', (chunk) => (text += chunk)).on('error', (error) => events.push(error.code ?? error.message));
          res.on('end', () => events.push('end', res.rawTrailers));
          ${answer === 'held' ? cancel : ''}
        });
        ${later.map((step) => `attempt(() => ${step});`).join(' ')}
        ${body};
        await new Promise((done) => req.on('close', done)); await turn();
        log(events, text);`,
    ),
  );
});

test('fetch sends the same bytes, and settles the same', async () => {
  const calls = await generate(
    fc.record({
      headers: fc.tuple(anyOf('', 'new Headers'), headersIn(['object', 'bare', 'frozen', 'pairs'], HEADERS)),
      init: anyOf(
        `method: 'GET'`,
        `method: 'purge'`,
        `method: 'POST', body: 'héllo'`,
        `method: 'PUT', body: new URLSearchParams({ a: '1' })`,
        `method: 'POST', duplex: 'half', body: ReadableStream.from([Buffer.from('a'), Buffer.from('b')])`,
      ),
      answer: anyOf(...Object.keys(ANSWERS).filter((name) => name !== 'upgraded')),
      cancel: anyOf('stop.abort()', `stop.abort(new RangeError('mine'))`, 'await response.body.cancel()'),
    }),
    120,
  );
  await compareOnTheWire(
    calls.map(
      ({ headers: [wrap, headers], init, answer, cancel }, n) => `
        const stop = new AbortController();
        const response = await fetch(peer + '/${n}/${answer}', { ${init}, headers: ${wrap}(${headers}), signal: stop.signal });
        log(response.status, [...response.headers]);
        ${answer === 'held' ? cancel : ''};
        log(await response.text());`,
    ),
  );
});

test('node:http2 calls send the same frames, and see the same events', async () => {
  const generated = await generate(
    fc.record({
      answer: anyOf('whole', 'trailers', 'refused', 'held'),
      headers: headersIn(
        ['object', 'bare', 'frozen', 'flat'],
        [...HEADERS, ['connection', 'close']],
        [
          [':method', 'POST'],
          [':path', '/PATH'],
        ],
      ),
      body: anyOf(`stream.end()`, `stream.write('a'); stream.end('é')`),
      cancel: anyOf('stream.close(8)', 'stop.abort()'),
    }),
    100,
  );
  const calls = generated.map(
    ({ answer, headers, body, cancel }, n) => `
      globalThis.session ??= connect(peer);
      const stop = new AbortController();
      const stream = session.request(${headers.replace('PATH', `${n}/${answer}`)}, { signal: stop.signal });
      const events = [];
      stream.on('response', (headers) => { events.push(headers[':status']); ${answer === 'held' ? cancel : ''} });
      stream.on('trailers', (got) => events.push(got)).on('error', (error) => events.push(error.code)).resume();
      ${body};
      await new Promise((done) => stream.on('close', done));
      log(events, stream.rstCode);`,
  );
  let carried = 0;
  const code = insideRequest([...calls, 'session.close();'], `import { connect } from 'node:http2';`);
  const { plain, traced } = await runBothWays(code, async (app) => {
    const requests: string[] = [];
    const server = createHttp2Server().on(
      'stream',
      (stream: any, headers: any, _flags: number, raw: string[]) => {
        let text = raw.map((word, at) => word + (at % 2 ? '\r\n' : ': ')).join('');
        if (text.includes('c'.repeat(32))) carried++;
        stream.on('error', () => {}).on('data', (chunk: Buffer) => (text += chunk));
        stream.on('end', () => {
          requests.push(text.replace(OURS, '').replace(/127.*/, 'peer'));
          const answer = headers[':path'].split('/')[2];
          if (answer === 'refused') return stream.close(7);
          stream.respond({}, { waitForTrailers: answer === 'trailers' });
          stream.on('wantTrailers', () => stream.sendTrailers({ 'x-sum': '2' }));
          if (answer !== 'held') stream.end('hi');
        });
      },
    );
    await begin(app, await listen(server));
    return requests;
  });
  expect(traced).toEqual(plain);
  expect(plain.ended).toBe(0);
  expect(carried).toBeGreaterThan(30);
});
