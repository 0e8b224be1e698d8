import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { App, PACKAGE } from './support/app.js';

const cases = JSON.parse(readFileSync(join(PACKAGE, 'test/redaction-cases.json'), 'utf8'));
const HIDDEN = '[REDACTED]';
/** Also as the numbers that JSON gives for a buffer. */
const LEAK = /hush|YWRhOmh1c2g|104,117,115,104/;

describe('HTTP objects that are logged whole', () => {
  let app: App;
  const line = (msg: string) => app.lines.find((line) => line.msg === msg);

  beforeAll(async () => {
    app = await App.run({
      code: `import http from 'node:http';
        import { once } from 'node:events';
        import { inspect } from 'node:util';
        import axios from 'axios';
        import express from 'express';
        import Fastify from 'fastify';
        import pino from 'pino';
        import undici from 'undici';
        import { logger, withSpan } from '@spanlab/telemetry';

        const theirs = pino({}, { write() {} });
        function record(msg, fields) {
          logger.info(fields, msg);
          logger.child(fields).info('bound');
          theirs.info(fields, 'theirs');
          for (const value of Object.values(fields)) {
            logger.info(value);
            logger.info('formatted %o', value);
            logger.info(inspect(value, { depth: 1 }));
          }
          withSpan(msg, { attributes: fields }, () => {});
        }
        const headers = { 'x-api-key': 'hush', cookie: 'a=hush', 'x-plan': 'pro' };
        const body = { user: 'ada', password: 'hush' };

        const server = express().use(express.json()).use((req, res) => {
          res.status(500).setHeader('set-cookie', ['a=hush', 'b=hush']).json({ access_token: 'hush' });
          if (req.path === '/first') record('express', { req, res });
        }).listen(0, '127.0.0.1');
        await once(server, 'listening');
        const base = 'http://127.0.0.1:' + server.address().port;
        const url = base + '/a?page=2&sig=hush';

        const auth = { username: 'ada', password: 'hush' };
        const error = await axios.post(base + '/first?code=hush', body, { headers, auth }).catch((error) => error);
        record('axios', { err: error, response: error.response, wrapped: new Error('failed', { cause: error }) });

        const request = http.get(url, { headers, auth: 'ada:hush' });
        const [response] = await once(request, 'response');
        record('node:http', { request, response: response.resume() });

        const fetched = await fetch(url, { headers });
        record('fetch', { request: new Request(url, { headers }), response: fetched });

        const dispatcher = new undici.Agent().compose(undici.interceptors.responseError());
        record('undici', {
          err: await undici.request(url, { headers, dispatcher }).catch((error) => error),
          response: await undici.request(url, { headers, responseHeaders: 'raw' }),
        });

        const fastify = Fastify().get('/', (req, reply) => record('fastify', { req, reply: reply.header('set-cookie', 'a=hush') }) ?? 'ok');
        await fetch(await fastify.listen({ port: 0, host: '127.0.0.1' }), { headers });

        record('collections', {
          headers: new Headers(headers),
          map: new Map(Object.entries(headers)),
          query: new URLSearchParams('token=hush&tag=a&tag=b'),
          rawHeaders: Object.entries(headers).flat(),
          pairs: Object.entries(headers),
          list: Object.entries(headers).map(([name, value]) => ({ name, value })),
        });
        server.close().closeAllConnections();
        await Promise.all([fastify.close(), dispatcher.close()]);`,
    });
  });

  test('leak nothing, from our logger, its bindings, the app’s own pino or a span', () => {
    const near = (text: string) =>
      text.match(new RegExp(`.{0,80}(?:${LEAK.source})`, 'g'))?.slice(0, 20) ?? [];
    expect(near(app.stdout)).toEqual([]);
    expect(near(app.collector.bytes)).toEqual([]);
    expect(app.collector.logs.filter(({ body }) => body === 'theirs')).toHaveLength(7);
    expect(app.warnings).toEqual([]);
  });

  test('keep what is worth reading', () => {
    const headers = { 'x-api-key': HIDDEN, cookie: HIDDEN, 'x-plan': 'pro' };
    expect(line('express')).toMatchObject({
      req: { method: 'POST', url: `/first?code=${HIDDEN}`, headers, body: { user: 'ada', password: HIDDEN } },
      res: { statusCode: 500, headers: { 'set-cookie': HIDDEN } },
    });
    expect(line('axios').err).toMatchObject({
      type: 'AxiosError',
      response: { status: 500 },
      request: { headers },
    });
    expect(line('fetch')).toMatchObject({ request: { headers }, response: { status: 500 } });
    expect(line('fastify')).toMatchObject({ req: { url: '/', headers }, reply: { statusCode: 200 } });
    expect(line('collections')).toMatchObject({
      headers,
      map: headers,
      query: { token: HIDDEN, tag: ['a', 'b'] },
    });
    expect(app.collector.span('collections').attributes).toMatchObject({
      'list.0.value': HIDDEN,
      'list.2.value': 'pro',
    });
  });
});

describe('through the OpenTelemetry API', () => {
  let app: App;

  beforeAll(async () => {
    app = await App.run({
      code: `import { context, createTraceState, metrics, propagation, trace } from '@opentelemetry/api';
        import { logger, setAttributes, withSpan } from '@spanlab/telemetry';
        const cases = ${JSON.stringify(cases)};
        const tracer = trace.getTracer('upstream');
        for (const [at, { system, query }] of cases.queries.entries()) {
          const [text, old] = system === 'graphql' ? ['graphql.document', 'graphql.source'] : ['db.query.text', 'db.statement'];
          tracer.startSpan(query, { attributes: { at, 'db.system.name': system, [text]: query } }).end();
          tracer.startSpan(query.split(' ')[0], { attributes: { at, 'db.system': system, [old]: query } })
            .setStatus({ code: 2, message: 'could not run ' + query }).end();
        }
        const tight = "SELECT'hush hush'";
        tracer.startSpan("SELECT'hush", { attributes: { 'db.system.name': 'mysql', 'db.query.text': tight } }).end();

        const measurements = Object.fromEntries(cases.measurementKeys.map((key) => [key, 5]));
        withSpan('measured', () => { setAttributes({ ...measurements, pin: 4321 }); logger.info(measurements, 'measured'); });

        const meter = metrics.getMeter('shop');
        const [counter, histogram] = [meter.createCounter('logins'), meter.createHistogram('waits')];
        for (const [value, password] of [[1, 'hush 1'], [20, 'hush 2'], [NaN, 'hush 1']]) {
          counter.add(value, { password, plan: 'pro' });
          histogram.record(value, { plan: 'pro', password });
        }
        counter.add(3, { plan: 7n });
        meter.createObservableCounter('seen').addCallback((result) => {
          result.observe(1, { user: 'ada@shop.test' });
          result.observe(2, { user: 'bob@shop.test' });
        });

        const traceState = createTraceState('a=1,token=hush');
        const caller = trace.setSpanContext(context.active(), { traceId: 'ab'.repeat(16), spanId: 'cd'.repeat(8), traceFlags: 1, traceState });
        const ended = tracer.startSpan('ended', {}, caller);
        ended.end();
        const carrier = {};
        propagation.inject(trace.setSpan(caller, ended), carrier);
        console.log(JSON.stringify(carrier));`,
    });
  });

  test("a span's query loses its values by its database's rules, in its name and status too", () => {
    const texts = app.collector.spans
      .filter(({ attributes }) => 'at' in attributes)
      .map(
        ({ attributes }) =>
          Object.entries(attributes).find(([key]) => /text|statement|graphql/.test(key))![1],
      );
    expect(texts).toEqual(cases.queries.flatMap(({ masked }: any) => [masked, masked]));
    expect(app.collector.named('SELECT?')).toHaveLength(1);
    expect(app.collector.bytes).not.toMatch(LEAK);
  });

  test('measurements survive, and a PIN does not', () => {
    const measurements = Object.fromEntries(cases.measurementKeys.map((key: string) => [key, 5]));
    expect(app.collector.span('measured').attributes).toEqual({ ...measurements, pin: HIDDEN });
    expect(app.collector.logs).toMatchObject([{ body: 'measured', attributes: measurements }]);
  });

  test('series that differed only in a secret add up, and a bad value or attribute spoils nothing', () => {
    const attributes = { password: HIDDEN, plan: 'pro' };
    expect(app.collector.points('logins')).toMatchObject([
      { attributes, value: 21 },
      { attributes: { plan: '7' }, value: 3 },
    ]);
    expect(app.collector.points('waits')).toMatchObject([{ attributes, value: 21, count: 2 }]);
    expect(app.collector.points('seen')).toMatchObject([{ attributes: { user: HIDDEN }, value: 3 }]);
  });

  test('the tracestate that is passed on stays whole', () => {
    expect(app.collector.span('ended')).toMatchObject({ traceState: 'a=1' });
    expect(app.lines.at(-1).tracestate).toBe('a=1,token=hush');
  });

  test('the heap is reported by space beside the released names', () => {
    const { collector } = app;
    const [old] = collector.points('v8js.memory.heap.space.size', { 'v8js.heap.space.name': 'old_space' });
    expect(old!.value).toBeGreaterThan(1e6);
    expect(old!.value).toBeLessThan(collector.points('v8js.memory.heap.limit')[0]!.value);
  });
});

test('active handles are counted by type, and a type that is gone reports 0', async () => {
  const app = await App.run({
    args: ['main.js'],
    code: `import { createServer } from 'node:net';
      import { once } from 'node:events';
      import { setImmediate } from 'node:timers/promises';
      import { captureTelemetry } from '@spanlab/telemetry/testing';
      const telemetry = await captureTelemetry();
      const report = async () => console.log(JSON.stringify((await telemetry.metric('v8js.resource.active'))
        .find(({ attributes }) => attributes['v8js.resource.type'] === 'TCPServerWrap')));
      const servers = [0, 0].map((port) => createServer().listen(port, '127.0.0.1'));
      await Promise.all(servers.map((server) => once(server, 'listening')));
      await report();
      for (const server of servers) server.close();
      while (process.getActiveResourcesInfo().includes('TCPServerWrap')) await setImmediate();
      await report();`,
  });
  expect(app.lines.map(({ value }) => value)).toEqual([2, 0]);
});
