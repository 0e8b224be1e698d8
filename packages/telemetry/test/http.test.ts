import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import * as fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { App, fixture } from './support/app.js';
import { closedUrl } from './support/collector.js';
import { outline } from './support/otlp.js';

const PROMPT = {
  OTEL_BSP_SCHEDULE_DELAY: '10',
  OTEL_BLRP_SCHEDULE_DELAY: '10',
  OTEL_METRIC_EXPORT_INTERVAL: '300',
};
let app: App;

beforeAll(async () => {
  const env = { ...PROMPT, TELEMETRY_DEBUG_BUFFER: '3', TELEMETRY_LOG_SPAN_EVENTS: 'true' };
  app = await App.start({ code: fixture('express.ts'), env });
});

async function expectTree(traceId: string, tree: string[]) {
  await expect.poll(() => outline(app.collector.trace(traceId))).toEqual(tree);
  return app.collector.trace(traceId);
}

function valuesOf(rawHeaders: string, name: string): string[] {
  const list: string[] = JSON.parse(rawHeaders);
  return list.filter((_, at) => at % 2 === 1 && list[at - 1]!.toLowerCase() === name);
}

describe('server', () => {
  test('a request is one span, named for the templates of its nested routers', async () => {
    const { traceId } = await app.call('/users/7/orders/9?page=2&token=abc', {
      headers: { cookie: 'sid=hush' },
    });
    const [span] = await expectTree(traceId, ['GET /users/:user/orders/:order']);
    expect(span).toMatchObject({
      kind: 'server',
      parentSpanId: '00f067aa0ba902b7',
      resource: { 'service.name': 'shop', 'service.version': '1.2.3' },
      attributes: {
        'http.request.method': 'GET',
        'http.route': '/users/:user/orders/:order',
        'http.response.status_code': 200,
        'url.path': '/users/7/orders/9',
        'url.query': 'page=2&token=[REDACTED]',
        'server.address': '127.0.0.1',
      },
    });
    expect(app.collector.bytes).not.toContain('hush');
  });

  test('a handler that throws keeps its route and shows its exception', async () => {
    const { traceId } = await app.call('/users/7/orders/9/fail');
    const [span] = await expectTree(traceId, ['GET /users/:user/orders/:order/fail']);
    expect(span).toMatchObject({
      failed: true,
      events: [{ attributes: { 'exception.message': 'no stock' } }],
    });
  });

  test('an unmatched URL never becomes a route', async () => {
    const [span] = await expectTree((await app.call('/users/7/nothing')).traceId, ['GET']);
    expect(span!.failed).toBe(false);
    expect(span!.attributes).not.toHaveProperty(['http.route']);
  });

  test('probes, untraced work and exports make no spans', async () => {
    const probe = await app.call('/health/ready');
    await expectTree((await app.call('/untraced')).traceId, ['GET /untraced']);
    expect(app.collector.trace(probe.traceId)).toEqual([]);
    expect(app.collector.named('probe')).toEqual([]);
    expect(app.collector.bytes).not.toContain('/v1/');
  });

  test('a body that arrives late is still read in its request', async () => {
    const traceId = 'b'.repeat(32);
    const upload = request(`${await app.url()}/upload`, {
      method: 'POST',
      headers: { traceparent: `00-${traceId}-00f067aa0ba902b7-01` },
    });
    upload.write('first');
    await app.printed(/uploading/);
    await once(upload.end('second'), 'response');
    await expectTree(traceId, ['POST /upload', '  stored']);
  });

  test('clients that leave, pipelined or not, end their spans as 499 and leave nothing in flight', async () => {
    const inFlight = () =>
      app.collector.points('http.server.active_requests', { 'http.request.method': 'GET' })[0]?.value;
    const socket = connect(Number(new URL(await app.url()).port), '127.0.0.1');
    socket.write('GET /hang HTTP/1.1\r\nhost: shop\r\n\r\n'.repeat(2));
    await expect.poll(inFlight).toBe(2);
    socket.destroy();
    await expect.poll(inFlight).toBe(0);
    const left = { failed: false, attributes: { 'http.response.status_code': 499 } };
    await expect.poll(() => app.collector.named('GET /hang')).toMatchObject([left, left]);
  });
});

describe('clients', () => {
  test.each(['fetch', 'axios'])(
    '%s sends exactly one traceparent, its own, though the app forwards one',
    async (client) => {
      const { traceId, text } = await app.call(`/${client}`, { headers: { baggage: 'plan=pro' } });
      const spans = await expectTree(traceId, [`GET /${client}`, '  GET', '    GET /echo']);
      const call = spans.find((span) => span.kind === 'client')!;
      expect(valuesOf(text, 'traceparent')).toEqual([`00-${traceId}-${call.spanId}-01`]);
      expect(valuesOf(text, 'baggage')).toEqual(['plan=pro']);
      expect(call.attributes).toMatchObject({
        'url.full': `${await app.url()}/echo`,
        'http.response.status_code': 200,
      });
    },
  );

  test('a refused connection fails the client span', async () => {
    const { traceId } = await app.call(`/refused?url=${await closedUrl()}`);
    const spans = await expectTree(traceId, ['GET /refused', '  GET', '  GET']);
    const refused = { failed: true, attributes: { 'error.type': 'ECONNREFUSED' } };
    expect(spans.filter((span) => span.kind === 'client')).toMatchObject([refused, refused]);
    await expect
      .poll(() => app.collector.points('http.client.request.duration', refused.attributes)[0]?.count)
      .toBe(2);
  });

  test('concurrent requests that share one socket keep their own traces', async () => {
    const calls = await Promise.all(Array.from({ length: 20 }, () => app.call('/queued')));
    for (const { traceId } of calls)
      await expectTree(traceId, ['GET /queued', '  after', '  GET', '    GET /echo']);
  });
});

describe('propagation headers', () => {
  const headerText = (maxLength: number) => fc.string({ unit: 'grapheme-ascii', maxLength, size: 'max' });
  const hex = (length: number) =>
    fc.string({ unit: fc.constantFrom(...'0123456789abcdef'), minLength: length, maxLength: length });
  const wellFormed = fc.tuple(hex(2), hex(32), hex(16), hex(2)).map((parts) => parts.join('-'));
  const members = fc.array(fc.tuple(fc.stringMatching(/^[a-z]{1,8}$/), headerText(45)), {
    maxLength: 200,
    size: 'max',
  });

  test('whatever arrives, the request is served and one valid, bounded set is passed on', async () => {
    const headers = fc.record({
      traceparent: fc.oneof(
        headerText(80),
        wellFormed,
        wellFormed.map((text) => `00${text.slice(2)}`),
      ),
      tracestate: headerText(700),
      baggage: fc.oneof(
        headerText(12_000),
        members.map((pairs) => pairs.map((pair) => pair.join('=')).join(',')),
      ),
      'x-correlation-id': headerText(200),
    });
    const property = fc.asyncProperty(headers, fc.constantFrom('/fetch', '/axios'), async (headers, path) => {
      const { status, text } = await app.call(path, { headers });
      expect(status).toBe(200);
      expect(valuesOf(text, 'traceparent')).toEqual([
        expect.stringMatching(/^00-[\da-f]{32}-[\da-f]{16}-0[0-3]$/),
      ]);
      expect(valuesOf(text, 'baggage').join().length).toBeLessThanOrEqual(8192);
      expect(valuesOf(text, 'x-correlation-id').join()).toMatch(/^[\w.:=/+-]{0,128}$/);
    });
    await fc.assert(property, { seed: 4, numRuns: 80 });
    expect(app.warnings).toEqual([]);
  });

  test('oversized baggage keeps its first entries', async () => {
    const entries = Array.from({ length: 120 }, (_, at) => `key${at}=${'v'.repeat(100)}`);
    const [sent] = valuesOf(
      (await app.call('/fetch', { headers: { baggage: entries.join() } })).text,
      'baggage',
    );
    expect(sent!.split(',')).toEqual(entries.slice(0, 76));
  });

  test('a correlation id is answered, passed on and logged', async () => {
    const init = { headers: { 'x-request-id': 'edge-42' } };
    const { text, headers } = await app.call('/fetch', init);
    expect(headers.get('x-correlation-id')).toBe('edge-42');
    expect(valuesOf(text, 'x-correlation-id')).toEqual(['edge-42']);
    const { traceId } = await app.call('/log', init);
    await expect
      .poll(() => app.lines.find((line) => line.trace_id === traceId)?.correlation_id)
      .toBe('edge-42');
  });
});

describe('logs', () => {
  test('a line carries the span of its call, on standard output, in the export and as an event', async () => {
    const { traceId } = await app.call('/log');
    const [work, root] = await expectTree(traceId, ['GET /log', '  work']);
    expect(root!.attributes['user.id']).toBe(7);
    expect(work!.events).toMatchObject([
      { name: 'priced', attributes: { 'order.id': 9, 'log.severity': 'INFO' } },
    ]);
    await expect
      .poll(() => app.collector.logs.filter((log) => log.traceId === traceId))
      .toMatchObject([
        { body: 'priced', spanId: work!.spanId, attributes: { part: 'early', 'order.id': 9 } },
      ]);
    expect(app.lines.filter((line) => line.trace_id === traceId)).toMatchObject([
      { msg: 'priced', span_id: work!.spanId, correlation_id: traceId },
    ]);
  });

  test('the last debug lines are written only for a request that fails', async () => {
    const refused = await app.call('/log?status=404');
    const failed = await app.call('/log?status=503');
    const messages = (traceId: string) =>
      app.lines.filter((line) => line.trace_id === traceId).map((line) => line.msg);
    await expect.poll(() => messages(failed.traceId)).toEqual(['priced', 'step 3', 'step 4', 'step 5']);
    expect(messages(refused.traceId)).toEqual(['priced']);
  });
});

test('Fastify routes and exceptions are named too', async () => {
  const fastify = await App.start({
    code: `import Fastify from 'fastify';
      const app = Fastify().get('/items/:id', async () => { throw new Error('no item'); });
      await app.listen({ port: 0, host: '127.0.0.1' });
      console.log('port ' + app.server.address().port);`,
  });
  await fastify.call('/items/1');
  await fastify.stop();
  expect(fastify.collector.span('GET /items/:id').events).toMatchObject([
    { attributes: { 'exception.message': 'no item' } },
  ]);
});
