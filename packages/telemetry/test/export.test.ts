import { createServer } from 'node:http2';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { App, PRELOAD } from './support/app.js';
import { closedUrl, Collector, listen } from './support/collector.js';

const ALL_SIGNALS = `import { counter, logger, withSpan } from '@spanlab/telemetry';
  withSpan('checkout', () => { counter('orders.placed').add(); logger.info('order placed'); });`;

/** Prints each OpenTelemetry package for exports or libraries as Node loads it. */
const LIST_EXPORTERS = `data:text/javascript,import { registerHooks } from 'node:module';
  registerHooks({ resolve(name, context, next) {
    if (/^@opentelemetry.(exporter|otlp|instrumentation|auto)|^@grpc|^[.].(otlp|http|grpc|zipkin|pushgateway)[.]js/.test(name)) console.log('loads ' + name);
    return next(name, context);
  } });`;

async function grpcCollector() {
  const calls: { path: string; key: unknown; body: string }[] = [];
  const server = createServer(async (request, response) => {
    calls.push({
      path: request.url,
      key: request.headers['x-api-key'],
      body: (await buffer(request)).toString(),
    });
    response.setHeader('content-type', 'application/grpc');
    response.addTrailers({ 'grpc-status': '0' });
    response.end(Buffer.alloc(5));
  });
  return { calls, url: await listen(server) };
}

describe('destinations', () => {
  test('by default: protobuf, with the vendor headers, and no other exporter loaded', async () => {
    const collector = await Collector.start();
    const app = await App.run({
      code: ALL_SIGNALS,
      collector,
      args: ['--import', LIST_EXPORTERS, '--import', '@spanlab/telemetry/register', 'main.js'],
      env: {
        OTEL_EXPORTER_OTLP_PROTOCOL: undefined,
        OTEL_EXPORTER_OTLP_ENDPOINT: `${collector.url.replace('//', '//user:hush@')}/v1/traces`,
        OTEL_EXPORTER_OTLP_HEADERS: 'x-api-key=k1',
        OTEL_EXPORTER_OTLP_COMPRESSION: 'gzip',
      },
    });
    const bodies = Object.fromEntries(
      collector.received.map(({ path, body }) => [path, gunzipSync(body).toString()]),
    );
    expect(bodies).toEqual({
      '/v1/traces': expect.stringContaining('checkout'),
      '/v1/metrics': expect.stringContaining('orders.placed'),
      '/v1/logs': expect.stringContaining('order placed'),
    });
    expect(collector.received[0]!.headers).toMatchObject({
      'x-api-key': 'k1',
      'content-type': 'application/x-protobuf',
    });
    expect([...new Set(app.stdout.match(/(?<=loads ).*/g))].sort()).toEqual(['./http.js', './otlp.js']);
    const to = (signal: string) => `${signal} to ${collector.url}/v1/${signal} (http/protobuf)`;
    expect(app.stderr).toBe(
      `[telemetry] shop: ${to('traces')}; ${to('metrics')}; ${to('logs')}; sampling parentbased_always_on\n`,
    );
  });

  test('options in code win over the environment, and gRPC carries their headers', async () => {
    const { url, calls } = await grpcCollector();
    const options = {
      endpoint: url,
      protocol: 'grpc',
      serviceName: 'in-code',
      headers: { 'x-api-key': 'k2' },
    };
    const app = await App.run({
      code: `import { startTelemetry } from '@spanlab/telemetry'; startTelemetry(${JSON.stringify(options)}); ${ALL_SIGNALS}`,
      args: ['main.js'],
      env: { OTEL_SERVICE_NAME: 'in-environment' },
    });
    expect(new Set(calls.map(({ path }) => /\.(\w+)Service/.exec(path)![1]))).toEqual(
      new Set(['Trace', 'Metrics', 'Logs']),
    );
    for (const call of calls)
      expect(call).toMatchObject({ key: 'k2', body: expect.stringContaining('in-code') });
    expect(app.collector.received).toEqual([]);
  });

  test("an exporter that loads late leaves the app's standard input traced", async () => {
    const app = await App.start({
      code: `import { flushTelemetry, withSpan } from '@spanlab/telemetry';
        withSpan('first', () => {});
        await flushTelemetry();
        process.stdin.once('data', () => withSpan('line', () => {}));
        console.log('reading');`,
      env: {
        OTEL_TRACES_EXPORTER: 'otlp,zipkin',
        OTEL_EXPORTER_ZIPKIN_ENDPOINT: (await Collector.start()).url,
      },
    });
    await app.printed(/reading/);
    app.child.stdin!.end('line');
    await app.ended;
    expect(app.collector.named('line')).toHaveLength(1);
  });

  test('Zipkin and the console, with B3 headers', async () => {
    const collector = await Collector.start();
    const app = await App.run({
      code: `import { captureContext, withSpan } from '@spanlab/telemetry';
        const parent = { b3: '${'a'.repeat(32)}-${'b'.repeat(16)}-1' };
        withSpan('checkout', { parent }, () => console.log(JSON.stringify(captureContext())));`,
      collector,
      env: {
        OTEL_TRACES_EXPORTER: 'zipkin,console',
        OTEL_METRICS_EXPORTER: 'none',
        OTEL_EXPORTER_ZIPKIN_ENDPOINT: `${collector.url}/api/v2/spans`,
        OTEL_PROPAGATORS: 'b3,b3multi',
      },
    });
    expect(JSON.parse(collector.bytes)).toMatchObject([
      {
        name: 'checkout',
        traceId: 'a'.repeat(32),
        parentId: 'b'.repeat(16),
        localEndpoint: { serviceName: 'shop' },
      },
    ]);
    expect(app.stdout).toContain("name: 'checkout'");
    expect(Object.keys(app.lines[0])).toEqual(expect.arrayContaining(['b3', 'x-b3-traceid']));
    expect(app.lines[0]).not.toHaveProperty('traceparent');
  });

  test('a scrape has the names that a collector gives to the same metrics', async () => {
    const url = await closedUrl();
    const app = await App.start({
      code: `import { counter, histogram } from '@spanlab/telemetry';
        counter('orders.placed', { unit: '{order}' }).add(3);
        histogram('job.duration', { unit: 's' }).record(0.02);
        process.stdin.resume();`,
      env: {
        OTEL_METRICS_EXPORTER: 'prometheus',
        OTEL_EXPORTER_PROMETHEUS_HOST: '127.0.0.1',
        OTEL_EXPORTER_PROMETHEUS_PORT: new URL(url).port,
      },
    });
    const scrape = () => fetch(`${url}/metrics`).then((response) => response.text(), String);
    await expect.poll(scrape, { timeout: 100_000 }).toMatch(/^orders_placed_total\{.*\} 3$/m);
    const page = await scrape();
    expect(page).toMatch(/^job_duration_seconds_bucket\{.*le="0.025".*\} 1$/m);
    for (const name of [
      'process_cpu_time_seconds_total',
      'v8js_memory_heap_used_bytes',
      'nodejs_eventloop_utilization_ratio',
    ]) {
      expect(page).toContain(`# TYPE ${name} `);
    }
    app.child.stdin!.end();
    expect(await app.ended).toBe(0);
  });

  test('OTEL_SDK_DISABLED exports nothing, while baggage and log redaction still work', async () => {
    const app = await App.run({
      code: `${ALL_SIGNALS} import { getBaggage, withBaggage } from '@spanlab/telemetry';
        withBaggage({ plan: 'pro' }, () => logger.info({ plan: getBaggage('plan'), password: 'hush' }));`,
      env: { OTEL_SDK_DISABLED: 'true' },
    });
    expect(app.collector.received).toEqual([]);
    expect(app.stderr).toBe('');
    expect(app.lines[1]).toMatchObject({ plan: 'pro', password: '[REDACTED]' });
  });
});

describe('failures', () => {
  test.for(['20.20.2', '22.9.0'])('on Node %s it says what it needs, and stays off', async (version) => {
    const pretend = `Object.defineProperty(process.versions, 'node', { value: '${version}' })`;
    const app = await App.run({
      code: ALL_SIGNALS,
      args: ['--import', `data:text/javascript,${pretend}`, ...PRELOAD, 'main.js'],
    });
    expect(app.warnings).toEqual([expect.stringMatching(`Node ${version}.*needs 22.15`)]);
    expect(app.collector.received).toEqual([]);
    expect(app.lines).toHaveLength(1);
  });

  test('each wrong destination is told once, with its likely cause, and the app ends well', async () => {
    const collector = await Collector.start();
    collector.answer = 401;
    const app = await App.run({
      code: `${ALL_SIGNALS} import { flushTelemetry } from '@spanlab/telemetry';
        await flushTelemetry();
        withSpan('again', () => logger.info('again'));`,
      collector,
      env: {
        OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: `${(await grpcCollector()).url}/v1/traces`,
        OTEL_EXPORTER_OTLP_LOGS_ENDPOINT: `${await closedUrl()}/v1/logs`,
      },
    });
    expect(app.warnings.filter((line) => line.includes('Export of')).sort()).toEqual([
      expect.stringMatching(/Export of logs .*ECONNREFUSED.*0\.0\.0\.0/),
      expect.stringMatching(/Export of metrics .*OTEL_EXPORTER_OTLP_HEADERS/),
      expect.stringMatching(/Export of traces .*gRPC port/),
    ]);
  });

  test('bad settings are named and ignored', async () => {
    const env = {
      OTEL_TRACES_SAMPLER: 'traceidratio',
      OTEL_TRACES_SAMPLER_ARG: '40%',
      OTEL_PROPAGATORS: 'tracecontext,xray',
      OTEL_BSP_MAX_QUEUE_SIZE: '-1',
      OTEL_EXPORTER_OTLP_LOGS_ENDPOINT: 'collector:4318',
      LOG_LEVEL: 'loud',
    };
    const app = await App.run({ code: ALL_SIGNALS, env });
    expect(app.collector.named('checkout')).toHaveLength(1);
    for (const bad of ['"40%"', '"xray"', '"-1"', '"loud"', 'No logs are exported']) {
      expect(app.warnings.filter((line) => line.includes(bad))).toHaveLength(1);
    }
  });

  test('exported plus dropped is all that was made, through a burst and an outage', async () => {
    const collector = await Collector.start();
    const app = await App.start({
      code: `import { once } from 'node:events';
        import { flushTelemetry, withSpan } from '@spanlab/telemetry';
        const burst = (count) => { while (count--) withSpan('job', () => {}); return flushTelemetry(); };
        await burst(3000);
        console.log('burst over');
        await once(process.stdin, 'data');
        await burst(50);
        console.log('outage over');
        await once(process.stdin, 'data');
        await burst(1);
        process.stdin.destroy();`,
      collector,
      env: { OTEL_BSP_MAX_QUEUE_SIZE: '100' },
    });
    for (const [phase, answer] of [
      [/burst over/, 503],
      [/outage over/, 200],
    ] as const) {
      await app.printed(phase);
      collector.answer = answer;
      app.child.stdin!.write('go');
    }
    expect(await app.ended).toBe(0);
    const total = (name: string, reason?: string) =>
      collector.points(name, { signal: 'spans', reason })[0]!.value;
    expect(total('telemetry.exported')).toBe(collector.spans.length);
    expect(total('telemetry.dropped', 'export_failed')).toBe(50);
    expect(total('telemetry.dropped', 'queue_full')).toBe(3001 - collector.spans.length);
    expect(app.warnings.filter((line) => line.includes('queue is full'))).toHaveLength(1);
    expect(app.stderr).toMatch(/Export of traces .* works again/);
  });

  test('a batch that the collector cannot take at first is sent again', async () => {
    const collector = await Collector.start();
    collector.answer = 503;
    const env = {
      OTEL_BSP_SCHEDULE_DELAY: '0',
      OTEL_EXPORTER_OTLP_TIMEOUT: '100000',
      OTEL_LOGS_EXPORTER: 'none',
    };
    const app = await App.start({ code: `${ALL_SIGNALS} process.stdin.resume();`, collector, env });
    await expect.poll(() => collector.bytes, { timeout: 100_000 }).toContain('checkout');
    collector.answer = 200;
    await expect.poll(() => collector.named('checkout')).toHaveLength(1);
    await app.stop();
  });
});
