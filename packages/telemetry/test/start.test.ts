import { describe, expect, test } from 'vitest';
import { App, PRELOAD, project } from './support/app.js';
import { outline } from './support/otlp.js';

const ONE_REQUEST = `import { createServer } from 'node:http';
  const server = createServer((request, response) => response.end(request.headers.traceparent));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  console.log(await (await fetch('http://127.0.0.1:' + server.address().port)).text());
  server.close();`;

describe('two SDKs', () => {
  test('a second start, even from the CommonJS copy, doubles nothing and names what it ignores', async () => {
    const app = await App.run({
      code: `import { createRequire } from 'node:module';
        const copy = new URL('cjs/index.js', import.meta.resolve('@spanlab/telemetry')).pathname;
        createRequire(import.meta.url)(copy).startTelemetry({ serviceName: 'late' });
        ${ONE_REQUEST}`,
    });
    expect(outline(app.collector.spans)).toEqual(['GET', '  GET']);
    expect(app.stdout).toMatch(/^00-\w{32}-\w{16}-01\n$/);
    expect(app.warnings).toEqual([expect.stringContaining('ignored: serviceName')]);
  });

  const STOCK = `import { trace } from '@opentelemetry/api';
    import { ConsoleSpanExporter, SimpleSpanProcessor, TracerProvider } from '@opentelemetry/sdk-trace';
    import { startTelemetry, withSpan } from '@spanlab/telemetry';
    const spanProcessors = [new SimpleSpanProcessor({ exporter: new ConsoleSpanExporter() })];
    trace.setGlobalTracerProvider(new TracerProvider({ spanProcessors }));
    startTelemetry();
    withSpan('checkout', () => {});`;

  test('an SDK that came first is named, and gets our spans', async () => {
    const app = await App.run({ code: STOCK, args: ['main.js'] });
    expect(app.warnings).toEqual([expect.stringMatching(/Another SDK already owns tracing.*TracerProvider/)]);
    expect(app.stdout).toContain("name: 'checkout'");
  });

  test('an older copy of the API that registered first is named, and the app runs on', async () => {
    const code = `import { diag, DiagConsoleLogger } from 'otel-api-1.9';
      import { startTelemetry, withSpan } from '@spanlab/telemetry';
      diag.setLogger(new DiagConsoleLogger());
      startTelemetry();
      withSpan('checkout', () => console.log('done'));`;
    const app = await App.run({ code, args: ['main.js'] });
    expect(app.warnings).toEqual([
      expect.stringContaining('@opentelemetry/api 1.9.0 registered itself first'),
    ]);
    expect(app.stdout).toBe('done\n');
  });

  test('an SDK that comes second is named by its file', async () => {
    const app = await App.run({ code: STOCK });
    expect(app.warnings).toEqual([expect.stringMatching(/second OpenTelemetry SDK.*main\.js:5/)]);
    expect(app.collector.named('checkout')).toHaveLength(1);
  });
});

describe('sampling', () => {
  test('a ratio in code wins over the preload and the environment, and follows the caller', async () => {
    const app = await App.run({
      code: `import { startTelemetry, withSpan } from '@spanlab/telemetry';
        startTelemetry({ sampling: { ratio: 0.25 } });
        for (let n = 0; n < 2000; n++) withSpan('root', () => withSpan('child', () => {}));
        for (let n = 0; n < 50; n++) for (const flag of ['00', '01'])
          withSpan(flag, { parent: { traceparent: '00-' + crypto.randomUUID().replaceAll('-', '') + '-00f067aa0ba902b7-' + flag } }, () => {});`,
      env: { OTEL_TRACES_SAMPLER: 'always_on' },
    });
    const count = (name: string) => app.collector.named(name).length;
    // Seven standard deviations either side of 500.
    expect(Math.abs(count('root') - 500)).toBeLessThan(140);
    expect([count('child'), count('00'), count('01')]).toEqual([count('root'), 0, 50]);
  });

  test('by outcome, failed and slow work is kept whole, and what the buffer cannot hold is counted', async () => {
    const app = await App.run({
      code: `import { recordError, startTelemetry, withSpan } from '@spanlab/telemetry';
        import { trace } from '@opentelemetry/api';
        startTelemetry({ sampling: { ratio: 0, keepFailedOrSlowerThanMs: 3_600_000 } });
        const steps = (count) => { while (count--) withSpan('step', () => {}); };
        for (let n = 0; n < 200; n++) withSpan('fine', () => steps(100));
        withSpan('failed', () => { steps(1); withSpan('pay', () => recordError(new Error('declined'))); steps(1); });
        trace.getTracer('app').startActiveSpan('slow', { startTime: Date.now() - 7_200_000 }, (span) => { steps(1); span.end(); });
        withSpan('huge', () => { steps(10_001); recordError(new Error('too much')); });`,
    });
    expect(outline(app.collector.spans)).toEqual([
      'failed',
      '  pay',
      '  step',
      '  step',
      'huge',
      '  step',
      'slow',
      '  step',
    ]);
    const dropped = app.collector.points('telemetry.dropped', {
      signal: 'spans',
      reason: 'sampling_buffer_full',
    });
    expect(dropped).toMatchObject([{ value: 10_000 }]);
  });
});

test('instruments and loggers made before the start work after it, and each process has its own id', async () => {
  const code = `import { counter, gauge, histogram, logger, startTelemetry, withSpan } from '@spanlab/telemetry';
    const [orders, delay, log] = [counter('orders'), histogram('delay', { unit: 's' }), logger.child({})];
    gauge('backlog').observe((report) => report(4));
    orders.add();
    startTelemetry();
    withSpan('work', () => { orders.add(2); delay.record(0.02); log.info('done'); });`;
  const [{ collector }, replica] = await Promise.all([
    App.run({ code, args: ['main.js'] }),
    App.run({ code, args: ['main.js'] }),
  ]);
  expect(['orders', 'backlog'].map((name) => collector.points(name)[0]?.value)).toEqual([2, 4]);
  expect(collector.points('delay')[0]!.bounds).toEqual(expect.arrayContaining([0.01, 0.025, 1]));
  expect(collector.logs).toMatchObject([{ spanId: collector.span('work').spanId }]);
  const ids = [collector, replica.collector].map(
    (one) => one.points('orders')[0]!.resource['service.instance.id'],
  );
  expect(new Set(ids).size).toBe(2);
  for (const name of ['nodejs.eventloop.delay.p99', 'process.memory.usage', 'system.memory.utilization']) {
    expect(collector.points(name)).toHaveLength(1);
  }
});

test('a worker thread that is parked and then terminated loses no span or log', async () => {
  const cwd = project({
    'main.js': `import { once } from 'node:events';
      import { Worker } from 'node:worker_threads';
      import { captureContext, withBaggage, withSpan } from '@spanlab/telemetry';
      await withBaggage({ plan: 'pro' }, () => withSpan('order', async () => {
        const worker = new Worker('./thread.js', { workerData: captureContext() });
        await once(worker, 'message');
        await worker.terminate();
      }));`,
    'thread.js': `import { parentPort, workerData } from 'node:worker_threads';
      import { getBaggage, logger, withContext, withSpan } from '@spanlab/telemetry';
      withContext(workerData, () => withSpan('render', () => logger.info(getBaggage('plan'))));
      parentPort.postMessage('done');
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0);`,
  });
  const { collector, warnings } = await App.run({ cwd });
  expect(outline(collector.spans)).toEqual(['order', '  render']);
  expect(collector.logs).toMatchObject([{ body: 'pro', spanId: collector.span('render').spanId }]);
  expect(warnings).toEqual([]);
});

test('a tracker hears of each 5xx once, in its trace, and of no 4xx', async () => {
  const app = await App.start({
    code: `import express from 'express';
      import { currentTraceId, recordError } from '@spanlab/telemetry';
      const { setErrorReporter } = await import(new URL('errors/reporters.js', import.meta.resolve('@spanlab/telemetry')));
      const report = (error) => console.log(JSON.stringify({ message: error.message, traceId: currentTraceId() }));
      setErrorReporter('test', { report, flush: async () => {} });
      const server = express()
        .get('/refused', () => { throw Object.assign(new Error('refused'), { status: 403 }); })
        .get('/thrown', () => { throw new Error('thrown'); })
        .get('/explicit', (request, response) => response.sendStatus(500))
        .get('/wrapped', () => { const cause = new Error('cause'); recordError(cause); throw new Error('wrapper', { cause }); })
        .listen(0, '127.0.0.1', () => console.log('port ' + server.address().port));`,
  });
  const traceIds = [];
  for (const path of ['/refused', '/thrown', '/explicit', '/wrapped'])
    traceIds.push((await app.call(path)).traceId);
  await app.stop();
  expect(app.lines).toEqual([
    { message: 'thrown', traceId: traceIds[1] },
    { message: 'GET /explicit answered 500', traceId: traceIds[2] },
    { message: 'cause', traceId: traceIds[3] },
  ]);
});

describe('upstream instrumentations', () => {
  const USE_REDIS = `withSpan('work', () => {
    const redis = new Redis({ lazyConnect: true, path: './no-server.sock', retryStrategy: null });
    return redis.on('error', () => {}).get('cart').catch(() => {});
  })`;
  const ESM = `import { withSpan } from '@spanlab/telemetry'; import { Redis } from 'ioredis'; await ${USE_REDIS};`;
  const CJS = `const { withSpan } = require('@spanlab/telemetry'); const { Redis } = require('ioredis'); ${USE_REDIS};`;

  test.each([
    ['the app imports', 'main.js', ESM, ['ioredis']],
    ['a dependency imports', 'main.js', ESM, []],
    ['a dependency requires', 'main.cjs', CJS, []],
  ])('a library that %s is traced', async (_how, file, code, declared) => {
    const app = await App.run({ cwd: project({ [file]: code }, declared), args: [...PRELOAD, file] });
    expect(app.collector.span('get').parentSpanId).toBe(app.collector.span('work').spanId);
    expect(app.collector.named('get')).toHaveLength(1);
    expect(app.warnings).toEqual([]);
  });

  test('one loaded before a late start is patched', async () => {
    const code = `import { startTelemetry } from '@spanlab/telemetry'; startTelemetry(); ${ESM}`;
    const app = await App.run({ code, args: ['main.js'] });
    expect(app.collector.named('get')).toHaveLength(1);
    expect(app.warnings).toEqual([]);
  });

  test("the app's own pino gets trace ids and redacted export", async () => {
    const files = {
      'main.js': `import pino from 'pino'; import { logger, withSpan } from '@spanlab/telemetry';
        withSpan('work', () => { pino().info({ password: 'hush' }, 'theirs'); logger.info('ours'); });`,
    };
    const { warnings, collector, lines } = await App.run({ cwd: project(files, ['pino']) });
    expect(warnings).toEqual([]);
    expect(lines.map((line) => line.span_id)).toEqual(Array(2).fill(collector.span('work').spanId));
    expect(collector.logs).toMatchObject([
      { body: 'theirs', attributes: { password: '[REDACTED]' } },
      { body: 'ours' },
    ]);
  });
});
