import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { connect as connectHttp2 } from 'node:http2';
import { connect } from 'node:net';
import { beforeAll, describe, expect, test } from 'vitest';
import { App, fixture } from './support/app.js';
import { outline } from './support/otlp.js';

const PROMPT = { OTEL_BSP_SCHEDULE_DELAY: '10', OTEL_METRIC_EXPORT_INTERVAL: '300' };
let app: App;

beforeAll(async () => {
  app = await App.start({ code: fixture('plain-http.ts'), env: PROMPT });
});

function newTrace() {
  const traceId = randomBytes(16).toString('hex');
  return { traceId, traceparent: `00-${traceId}-00f067aa0ba902b7-01` };
}

async function spanOf(traceId: string, kind = 'server') {
  const find = () =>
    app.collector
      .trace(traceId)
      .find((span) => span.kind === kind && (kind !== 'server' || span.parentSpanId === '00f067aa0ba902b7'));
  await expect.poll(find).toBeDefined();
  return find()!;
}

/** Sends a request line as it is, which fetch would not. */
async function sendRaw(line: string, rest = '\r\n') {
  const { traceId, traceparent } = newTrace();
  const socket = connect(Number(new URL(await app.url()).port), '127.0.0.1').on('error', () => {});
  socket
    .resume()
    .write(
      `${line} HTTP/1.1\r\nhost: shop:81\r\nconnection: close\r\ntraceparent: ${traceparent}\r\n${rest}`,
    );
  return { traceId, socket };
}

async function openStream(headers: object) {
  const { traceId, traceparent } = newTrace();
  const session = connectHttp2((await app.printed(/http2 (\S+) /))[1]!);
  const stream = session.request({ traceparent, ...headers });
  stream.on('error', () => {}).on('close', () => session.close());
  return { traceId, stream };
}

describe('server', () => {
  test('writeHead takes a list of pairs on a request that has an id', async () => {
    const { status, headers } = await app.call('/pairs', { headers: { 'x-request-id': 'a' } });
    expect([status, headers.get('content-type'), headers.get('x-correlation-id')]).toEqual([
      200,
      'text/plain',
      'a',
    ]);
  });

  test.each([
    ['GET /a?b=1#c', { 'url.path': '/a', 'url.query': 'b=1', 'server.address': 'shop', 'server.port': 81 }],
    [
      'GET http://u:hush@far:82/a?b=1',
      { 'url.path': '/a', 'url.query': 'b=1', 'server.address': 'far', 'server.port': 82 },
    ],
    ['GET http://far?b=1', { 'url.path': '/', 'url.query': 'b=1', 'url.scheme': 'http' }],
    ['OPTIONS *', { 'url.path': '*' }],
    ['PURGE /a', { 'http.request.method': '_OTHER', 'http.request.method_original': 'PURGE' }],
  ])('%s has its attributes', async (line, attributes) => {
    expect((await spanOf((await sendRaw(line)).traceId)).attributes).toMatchObject(attributes);
    expect(app.collector.bytes).not.toContain('hush');
  });

  test.each([
    ['/late', 'too late'],
    ['/piped', 'the disk is gone'],
  ])('%s fails after its headers, and so does its span', async (path, message) => {
    expect(await spanOf((await sendRaw(`GET ${path}`)).traceId)).toMatchObject({
      failed: true,
      attributes: { 'http.response.status_code': 200, 'error.type': 'Error' },
      events: [{ attributes: { 'exception.message': message } }],
    });
  });

  test('listeners that hear the client leave have the span of their request', async () => {
    const { traceId, socket } = await sendRaw('GET /left');
    await app.printed(new RegExp(`waiting":"${traceId}`));
    socket.destroy();
    expect(await spanOf(traceId)).toMatchObject({ failed: false, attributes: { response: 'closed' } });
    await expect
      .poll(() => app.lines.filter((line) => line.closed && line.traceId === traceId))
      .toHaveLength(2);
  });

  test('bodies are measured in bytes, with a declared length or without', async () => {
    await sendRaw('PUT /sized', 'content-length: 5\r\n\r\nhello');
    await sendRaw('PUT /sized', 'transfer-encoding: chunked\r\n\r\n2\r\nhi\r\n1\r\n!\r\n0\r\n\r\n');
    (await openStream({ ':method': 'PUT', ':path': '/sized' })).stream.resume().end('four');
    const sizes = (side: string) =>
      app.collector.points(`http.server.${side}.body.size`, { 'http.request.method': 'PUT' });
    await expect.poll(() => sizes('request')).toMatchObject([{ count: 3, value: 12 }]);
    await expect.poll(() => sizes('response')).toMatchObject([{ count: 3, value: 300 }]);
  });

  test('a throw that ends the process is on the span of its request', async () => {
    const doomed = await App.start({ code: fixture('plain-http.ts') });
    await doomed.call('/crash').catch(() => {});
    expect(await doomed.ended).toBe(1);
    expect(doomed.collector.spans).toMatchObject([
      { failed: true, events: [{ attributes: { 'exception.message': 'no handler' } }] },
    ]);
  });
});

describe('node:http2 server', () => {
  test('streams that share a connection keep their own traces', async () => {
    const session = connectHttp2((await app.printed(/http2 (\S+) /))[1]!);
    const traces = Array.from({ length: 10 }, newTrace);
    const answers = await Promise.all(
      traces.map(({ traceparent }, n) =>
        once(
          session.request({ ':path': '/a?b=1', traceparent, 'x-request-id': `r${n}` }).resume(),
          'response',
        ),
      ),
    );
    session.close();
    for (const [n, { traceId }] of traces.entries()) {
      expect(answers[n]![0]['x-correlation-id']).toBe(`r${n}`);
      await expect.poll(() => outline(app.collector.trace(traceId))).toEqual(['GET', '  work']);
    }
    expect((await spanOf(traces[0]!.traceId)).attributes).toMatchObject({
      'url.path': '/a',
      'server.address': '127.0.0.1',
      'network.protocol.version': '2',
      'http.response.status_code': 200,
    });
  });

  test('a broken stream fails its span, and one that the client cancels does not', async () => {
    const broken = await openStream({ ':path': '/piped' });
    broken.stream.resume();
    expect(await spanOf(broken.traceId)).toMatchObject({
      failed: true,
      events: [{ attributes: { 'exception.message': 'the disk is gone' } }],
    });
    const { traceId, stream } = await openStream({ ':path': '/left' });
    await app.printed(new RegExp(`waiting":"${traceId}`));
    stream.close(8);
    expect(await spanOf(traceId)).toMatchObject({
      failed: false,
      attributes: { 'http.response.status_code': 499 },
    });
  });
});

describe.each(['fetch', 'object', 'list', 'expect', 'late', 'http2'])('headers of a call by %s', (how) => {
  async function send(own: (traceparent: string) => Record<string, string>) {
    const { traceId, traceparent } = newTrace();
    const given = own(traceparent);
    const headers = {
      traceparent,
      baggage: 'caller=1',
      'x-request-id': 'caller',
      'x-send': JSON.stringify(given),
    };
    const arrived = JSON.parse((await app.call(`/send?how=${how}`, { headers })).text);
    return { given, arrived, ours: `00-${traceId}-${(await spanOf(traceId, 'client')).spanId}-01` };
  }
  const aws = (list: string) => `AWS4-HMAC-SHA256 Credential=c, SignedHeaders=${list}, Signature=s`;

  test.each<[string, (traceparent: string) => Record<string, string>]>([
    ['none', () => ({})],
    ['a forwarded one', (traceparent) => ({ traceparent, authorization: 'Bearer t' })],
    [
      'a forwarded one that a signature leaves out',
      (traceparent) => ({ traceparent, authorization: aws('host') }),
    ],
  ])('ours takes the place of %s', async (_of, own) => {
    const { arrived, ours } = await send(own);
    expect(arrived).toMatchObject({ traceparent: ours, baggage: 'caller=1', 'x-correlation-id': 'caller' });
  });

  test.each<[string, (traceparent: string) => Record<string, string>]>([
    ['signed for AWS', (traceparent) => ({ traceparent, authorization: aws('host;traceparent') })],
    [
      'signed by RFC 9421',
      (traceparent) => ({ traceparent, 'signature-input': 'a=("traceparent")', signature: 'a=:c:' }),
    ],
    ['signed in an unknown way', (traceparent) => ({ traceparent, 'x-hub-hmac': 'c2ln' })],
    ['for another trace', () => ({ traceparent: newTrace().traceparent, tracestate: 'a=1' })],
    ['as its own baggage and id', () => ({ baggage: 'app=1', 'x-correlation-id': 'app' })],
  ])('what the app has set, %s, arrives', async (_how, own) => {
    const { given, arrived } = await send(own);
    expect(arrived).toMatchObject(given);
  });
});

describe('calls', () => {
  test("calls that wait for undici's pool keep their own trace and baggage", async () => {
    const calls = await Promise.all(
      Array.from({ length: 12 }, (_, n) => app.call('/pooled', { headers: { baggage: `n=${n}` } })),
    );
    for (const [n, { traceId, text }] of calls.entries()) {
      expect(JSON.parse(text)).toMatchObject({
        sent: { traceparent: expect.stringContaining(traceId), baggage: `n=${n}` },
        after: `${n}`,
      });
    }
  });

  test.each([
    ['abort', undefined],
    ['reason', undefined],
    ['signal', undefined],
    ['destroy', undefined],
    ['timeout', 'TimeoutError'],
    ['idle', 'ECONNRESET'],
  ])('a call given up by %s has the error type %s', async (how, type) => {
    const { failed, attributes } = await spanOf((await app.call(`/cancel?how=${how}`)).traceId, 'client');
    expect([failed, attributes['error.type']]).toEqual([type !== undefined, type]);
  });

  test('the declared sizes of answers are measured, and nothing was warned of', async () => {
    await expect
      .poll(() => app.collector.points('http.client.response.body.size')[0]?.value)
      .toBeGreaterThan(100);
    expect(app.warnings).toEqual([]);
  });
});
