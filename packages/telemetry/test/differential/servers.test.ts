import { once } from 'node:events';
import { connect as connectHttp2, constants } from 'node:http2';
import { connect } from 'node:net';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import type { App } from '../support/app.js';
import { anyOf, generate, headersIn, OWN_TRACEPARENT, PRELUDE, runBothWays, someOf } from './programs.js';

const RESPONSE_HEADERS = [
  ['content-type', 'text/plain'],
  ['X-Case', 'upper'],
  ['x-case', 'lower'],
  ['set-cookie', 'a=1'],
  ['Set-Cookie', ['b=2', 'c=3']],
  ['x-number', 7],
  ['x-empty', ''],
  ['X-Correlation-Id', 'from-the-app'],
  ['server-timing', 'db;dur=1'],
  ['content-disposition', 'attachment; filename="é.txt"'],
];
const INVALID = [
  ['bad name', 'x'],
  ['x-null', null],
];
const CALLER_HEADERS = [
  ['x-request-id', 'from-the-caller'],
  ['traceparent', OWN_TRACEPARENT],
  ['baggage', 'a=%zz,=,b'],
  ['tracestate', 'A=1,,'],
];

const BEFORE = someOf(
  2,
  `res.setHeader('x-early', '1')`,
  `res.appendHeader('x-correlation-id', 'appended')`,
  `res.removeHeader('x-correlation-id')`,
  `res.statusCode = 503`,
  `log(res.getHeaderNames(), res.hasHeader('x-correlation-id'))`,
  `log(res.listenerCount('close'), req.listenerCount('close'), req.listenerCount('error'))`,
  `for (let n = 0; n < 10; n++) res.on('close', () => {})`,
  `res.writeEarlyHints({ link: '</a.css>; rel=preload' })`,
);
const BODIES = [
  `res.end()`,
  `res.end('héllo')`,
  `res.end('68690a', 'hex', () => log('ended'))`,
  `log(res.write('a'), res.write(Buffer.from('b')), res.end(new Uint8Array([99])) === res)`,
  `res.write(5)`,
  `res.write('a'); res.addTrailers({ 'x-sum': '1' }); res.end()`,
  `await new Promise((done) => pipeline(Readable.from(['a', 'b'.repeat(70000)]), res, done))`,
];

function handlerOf(steps: string[]): string {
  const guarded = steps.map((step) => `try { ${step} } catch (error) { log('threw', error.code); }`);
  return `async (req, res, stream) => { ${guarded.join('\n')} }`;
}

async function portOf(app: App): Promise<number> {
  return Number(new URL(await app.url()).port);
}

test('a node:http server sends the same bytes, and prints the same', async () => {
  const headers = headersIn(
    ['object', 'bare', 'frozen', 'flat', 'pairs', 'odd'],
    [...RESPONSE_HEADERS, ...INVALID],
  );
  const head = fc.oneof(
    anyOf(
      '',
      'res.flushHeaders()',
      'res.writeHead(204)',
      'res.writeHead(200, null)',
      `res.writeHead(304, 'Same')`,
    ),
    headers.map((given) => `res.writeHead(200, ${given})`),
    headers.map((given) => `res.writeHead(500, 'Oh', ${given})`),
    headers.map((given) => `res.writeHead(201, undefined, ${given})`),
  );
  const exchanges = await generate(
    fc.record({
      before: BEFORE,
      head,
      body: anyOf(
        ...BODIES,
        `res.cork(); res.write('a'); res.write('b'); res.uncork(); res.end()`,
        `if (req.method !== 'HEAD') { await new Promise((done) => res.write('a', done)); res.destroy(new Error('x')) }`,
      ),
      line: anyOf(
        'GET /N HTTP/1.1',
        'HEAD /N HTTP/1.1',
        'GET /N?a=%#b HTTP/1.0',
        'PURGE http://u:p@far/N HTTP/1.1',
      ),
      given: fc.subarray(CALLER_HEADERS),
      shape: anyOf('plain', 'plain', 'sized', 'chunked', 'expect', 'pipelined', 'upgrade', 'abandoned'),
    }),
    300,
  );
  const code = `${PRELUDE} import { createServer } from 'node:http';
    const handlers = [${exchanges.map(({ before, head, body }) => handlerOf([...before, head, body])).join(',\n')}];
    const server = createServer(async (req, res) => {
      if (req.url === '/next') return res.end('next');
      const n = /\\d+/.exec(req.url)[0];
      const events = [];
      for (const name of ['aborted', 'end', 'close']) req.on(name, () => events.push(name));
      const closed = once(req.socket, 'close').catch(() => {});
      log('began', n);
      let body = '';
      try { for await (const chunk of req) body += chunk; } catch (error) { events.push(error.code); }
      log(body, req.rawHeaders, req.rawTrailers, req.headers);
      if (req.complete) await handlers[n](req, res);
      attempt(() => res.writableEnded || res.end());
      await closed; await turn();
      log(events, res.statusCode, res.writableEnded, 'done', n);
    }).on('upgrade', (req, socket, head) => {
      log(req.rawHeaders, String(head), 'done', /\\d+/.exec(req.url)[0]);
      socket.end('HTTP/1.1 101 Switching Protocols\\r\\n\\r\\nraw');
    }).listen(0, '127.0.0.1', () => console.log('port ' + server.address().port));
    process.stdin.resume().on('end', () => server.close());`;

  const ENDS = {
    plain: 'connection: close\r\n\r\n',
    sized: 'connection: close\r\ncontent-length: 2\r\n\r\nhi',
    chunked: 'connection: close\r\ntransfer-encoding: chunked\r\n\r\n2\r\nhi\r\n0\r\nx-sum: 2\r\n\r\n',
    expect: 'connection: close\r\nexpect: 100-continue\r\ncontent-length: 2\r\n\r\nhi',
    pipelined:
      'connection: keep-alive\r\n\r\nGET /next HTTP/1.1\r\nhost: shop\r\nx-request-id: from-the-caller\r\nconnection: close\r\n\r\n',
    upgrade: 'connection: upgrade\r\nupgrade: raw\r\n\r\nhead',
    abandoned: 'content-length: 9\r\n\r\nhi',
  };
  let echoed = 0;
  const { plain, traced, spans } = await runBothWays(code, async (app) => {
    const answers: string[] = [];
    for (const [n, { line, given, shape }] of exchanges.entries()) {
      const socket = connect(await portOf(app), '127.0.0.1').on('error', () => {});
      let answer = '';
      socket.on('data', (chunk) => (answer += chunk.toString('latin1')));
      const closed = new Promise((done) => socket.on('close', done));
      const lines = given.map(([name, value]) => `${name}: ${value}\r\n`).join('');
      socket.write(`${line.replace('N', String(n))}\r\nhost: shop\r\n${lines}${ENDS[shape]}`);
      if (shape === 'abandoned') await heard(app, `"began" "${n}"`).then(() => socket.end());
      await Promise.all([closed, heard(app, `"done" "${n}"`)]);
      const ours = /x-correlation-id: from-the-caller\r\n/g;
      answers.push(answer.replace(ours, () => (echoed++, '')).replace(/Date: .*/g, 'Date'));
    }
    app.child.stdin!.end();
    return answers;
  });
  expect(traced).toEqual(plain);
  expect(plain.ended).toBe(0);
  expect(echoed).toBeGreaterThan(50);
  expect(spans.length).toBeGreaterThan(200);
});

test('a node:http2 server sends the same frames, and prints the same', async () => {
  const single = RESPONSE_HEADERS.filter(([name]) => name !== 'content-disposition');
  const compatible = fc.tuple(
    BEFORE,
    headersIn(['object', 'frozen', 'flat', 'pairs', 'odd'], single).map(
      (given) => `res.writeHead(200, ${given})`,
    ),
    anyOf(...BODIES),
  );
  const core = fc.tuple(
    fc.oneof(
      anyOf(
        'stream.respond()',
        'stream.respond(null)',
        `stream.respond({ ':status': 500 }, { endStream: true })`,
      ),
      anyOf(`stream.respond({ 'x-key': 'k', [sensitiveHeaders]: ['x-key'] })`),
      fc
        .shuffledSubarray(single, { maxLength: 4 })
        .map((pairs) => `stream.respond(${JSON.stringify(pairs.flat())})`),
      headersIn(['object', 'bare', 'frozen', 'flat'], [...single, ...INVALID]).map(
        (given) => `stream.respond(${given})`,
      ),
    ),
    anyOf(
      `if (!stream.writableEnded) stream.end('héllo')`,
      `if (!stream.headersSent) { stream.respondWithFile('package.json'); await once(stream, 'close'); } else stream.end()`,
      `await turn(); stream.close(2)`,
    ),
  );
  const exchanges = await generate(
    fc.record({
      steps: fc.oneof(
        compatible.map(([before, ...rest]) => [...before, ...rest]),
        core.map((steps) => ['core = true', ...steps]),
      ),
      method: anyOf('GET', 'HEAD', 'POST', 'purge'),
      given: fc.subarray(CALLER_HEADERS),
      isAbandoned: anyOf(false, false, false, true),
    }),
    150,
  );
  const code = `${PRELUDE} import { createServer, sensitiveHeaders, Http2ServerRequest, Http2ServerResponse } from 'node:http2';
    let core;
    const isCore = ${JSON.stringify(exchanges.map(({ steps }) => steps[0] === 'core = true'))};
    const handlers = [${exchanges.map(({ steps }) => handlerOf(steps)).join(',\n')}];
    const server = createServer().on('stream', async (stream, headers, flags, raw) => {
      const n = headers[':path'].slice(1);
      const closed = new Promise((done) => stream.on('error', (error) => log(error.code)).on('close', done));
      const req = isCore[n] ? undefined : new Http2ServerRequest(stream, headers, undefined, raw);
      const res = req && new Http2ServerResponse(stream);
      (req ?? stream).resume();
      log(raw.filter((text) => !text.startsWith('127.')), 'began', n);
      if (!headers['x-abandoned']) {
        await Promise.race([handlers[n](req, res, stream), closed]);
        attempt(() => res ? res.end() : stream.closed || stream.headersSent || stream.respond({}, { endStream: true }));
      }
      await closed; await turn();
      log(stream.rstCode, 'done', n);
    }).listen(0, '127.0.0.1', () => console.log('port ' + server.address().port));
    process.stdin.resume().on('end', () => server.close());`;

  let echoed = 0;
  const { plain, traced, spans } = await runBothWays(code, async (app) => {
    const session = connectHttp2(await app.url());
    const answers: unknown[] = [];
    for (const [n, { method, given, isAbandoned }] of exchanges.entries()) {
      const abandons = isAbandoned && method === 'POST';
      const headers = {
        ':path': `/${n}`,
        ':method': method,
        ...Object.fromEntries(given),
        ...(abandons && { 'x-abandoned': 1 }),
      };
      const stream = session.request(headers, { endStream: !abandons });
      const seen: unknown[] = [];
      let body = '';
      for (const event of ['headers', 'response', 'trailers']) {
        stream.on(event, ({ date: _date, ...got }) => {
          if (got['x-correlation-id'] === 'from-the-caller' && ++echoed) delete got['x-correlation-id'];
          seen.push(event, got);
        });
      }
      stream.on('data', (chunk) => (body += chunk)).on('error', (error) => seen.push(error.message));
      const closed = new Promise((done) => stream.on('close', done));
      if (abandons) await heard(app, `"began" "${n}"`).then(() => stream.close(constants.NGHTTP2_CANCEL));
      await Promise.all([closed, heard(app, `"done" "${n}"`)]);
      answers.push([n, seen, body, stream.rstCode]);
    }
    session.close();
    app.child.stdin!.end();
    return answers;
  });
  expect(traced).toEqual(plain);
  expect(plain.ended).toBe(0);
  expect(echoed).toBeGreaterThan(20);
  expect(spans).toHaveLength(exchanges.length);
});

async function heard(app: App, text: string): Promise<void> {
  const gone = app.ended.then(() => 'gone');
  while (!app.stdout.includes(text)) {
    if ((await Promise.race([once(app.child.stdout!, 'data'), gone])) === 'gone')
      throw new Error(`The app ended before it printed ${text}:\n${app.stderr}`);
  }
}
