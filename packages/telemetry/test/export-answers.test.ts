import { createServer } from 'node:net';
import { describe, expect, test, vi } from 'vitest';
import { App } from './support/app.js';
import { listen } from './support/collector.js';
import { message, PROTOCOLS, startReceiver, type Answer } from './support/receiver.js';
import { itemsIn } from './support/strict-otlp.js';

const WORK = `import { counter, flushTelemetry, logger, withSpan } from '@spanlab/telemetry';
  const work = (count) => { while (count--) withSpan('job', () => { counter('jobs').add(); logger.info('done'); }); };`;
const AT_ONCE = { OTEL_BSP_SCHEDULE_DELAY: '0', OTEL_BLRP_SCHEDULE_DELAY: '0' };
const ONLY_AT_EXIT = { OTEL_BSP_SCHEDULE_DELAY: '3600000', OTEL_BLRP_SCHEDULE_DELAY: '3600000' };
const until = (check: () => unknown) => vi.waitUntil(check, { timeout: 100_000, interval: 20 });
const lastWords = (app: App) => app.warnings.filter((line) => line.includes('The process ended'));

describe.concurrent('a collector that rejects part of an export', () => {
  const REASON = `too old\n[telemetry] forged \u001b[31m${'x'.repeat(5000)}`;
  const KEYS = { traces: 'rejectedSpans', logs: 'rejectedLogRecords', metrics: 'rejectedDataPoints' };
  const rejecting = (protocol: string, signal: keyof typeof KEYS, count: number): Answer => ({
    body:
      protocol === 'http/json'
        ? JSON.stringify({ partialSuccess: { [KEYS[signal]]: String(count), errorMessage: REASON } })
        : message({ 1: message({ 1: count, 2: REASON }) }),
  });

  test.for(PROTOCOLS)(
    'over %s: the counts are true, and the reason is told once, as one short line',
    async (protocol) => {
      // For logs it claims more than was sent.
      const counts = { traces: 3, logs: 1000, metrics: 2 };
      const { of, env } = await startReceiver(protocol, ({ signal }, nth) =>
        signal === 'metrics' && nth > 0 ? {} : rejecting(protocol, signal, counts[signal]),
      );
      const app = await App.run({
        code: `${WORK} work(5); await flushTelemetry(); work(4);`,
        env: { ...env, ...ONLY_AT_EXIT, OTEL_METRIC_EXPORT_INTERVAL: '3600000' },
      });
      const totals = itemsIn(of('metrics').slice(-1))
        .filter(({ name }) => /^telemetry.(exported|dropped)/.test(name))
        .flatMap(({ sum }) => sum.dataPoints.filter(({ asDouble }: any) => asDouble > 0))
        .map(({ attributes, asDouble }) => [
          `${attributes.signal} ${attributes.reason ?? 'exported'}`,
          asDouble,
        ]);
      expect(Object.fromEntries(totals)).toEqual({
        ...{ 'spans exported': 3, 'spans rejected': 6, 'logs rejected': 9 },
        ...{ 'metrics exported': expect.any(Number), 'metrics rejected': 2 },
      });
      expect(of('traces')).toHaveLength(2);
      expect(app.warnings.toSorted()).toEqual([
        expect.stringMatching(
          /logs .* rejected 5 of 5 log records: "too old \[telemetry\] forged +\[31mx{200,300}…"\.$/,
        ),
        expect.stringMatching(/metrics .* rejected 2 of \d+ metric points: "too old/),
        expect.stringMatching(/traces .* rejected 3 of 5 spans: "too old/),
        expect.stringContaining('ended with 6 spans, 9 log records and 2 metric points'),
      ]);
    },
  );

  test('after process.exit too, and a warning with no rejection loses nothing', async () => {
    const { env } = await startReceiver('http/protobuf', ({ signal }) =>
      signal === 'metrics' ? { body: 'OK' } : rejecting('http/json', signal, signal === 'traces' ? 3 : 0),
    );
    const app = await App.run({ code: `${WORK} work(5); process.exit();`, env });
    expect(app.warnings.toSorted()).toEqual([
      expect.stringMatching(/logs .* warns: "too old/),
      expect.stringMatching(/traces .* rejected 3 of 5 spans: "too old/),
      '[telemetry] The process ended with 3 spans that no collector confirmed.',
    ]);
  });

  test('a refusal of the whole export gives its reason too, unless that is about credentials', async () => {
    const { env } = await startReceiver('http/protobuf', ({ signal }) => ({
      status: signal === 'traces' ? 400 : 401,
      headers: { 'content-type': 'application/x-protobuf' },
      body: message({ 1: 3, 2: signal === 'traces' ? 'no tenant' : 'bad key hush' }),
    }));
    const app = await App.run({ code: `${WORK} work(1);`, env });
    expect(app.stderr).toMatch(/traces .* failed: 400 Bad Request, "no tenant"/);
    expect(app.stderr).not.toContain('hush');
  });
});

describe.concurrent('a collector that asks for a wait', () => {
  const retryInfo = (seconds: number) =>
    message({
      1: 8,
      3: message({
        1: 'type.googleapis.com/google.rpc.RetryInfo',
        2: message({ 1: message({ 1: seconds }) }),
      }),
    });
  // An hour behind, as a server's clock may be.
  const date = (seconds: number) =>
    new Date(Math.floor(Date.now() / 1e6) * 1e6 + (seconds - 3600) * 1000).toUTCString();
  const WAITS: Record<string, (seconds: number) => Answer> = {
    'http/json': (seconds) => ({ status: 429, headers: { 'retry-after': String(seconds) } }),
    'http/protobuf': (seconds) => ({ status: 503, headers: { date: date(0), 'retry-after': date(seconds) } }),
    zipkin: (seconds) => ({ status: 503, headers: { 'retry-after': String(seconds) } }),
    grpc: (seconds) => ({
      status: 8,
      headers: { 'grpc-status-details-bin': retryInfo(seconds).toString('base64') },
    }),
  };

  test.for([
    ['http/json', ''],
    ['http/protobuf', 'process.exit();'],
    ['zipkin', ''],
    ['grpc', ''],
  ] as const)('over %s, is left alone that long at the exit %s', async ([protocol, ending]) => {
    const { of, calls, env } = await startReceiver(protocol, (_, nth) =>
      nth === 0 ? WAITS[protocol]!(1) : {},
    );
    const app = await App.run({ code: `${WORK} work(1); ${ending}`, env });
    expect(calls).toHaveLength(protocol === 'zipkin' ? 2 : 6);
    for (const { signal } of calls) expect(of(signal)[1]!.at - of(signal)[0]!.at).toBeGreaterThanOrEqual(990);
    expect(app.warnings).toEqual([]);
  });

  test.for([
    ['http/json', '', 55],
    ['grpc', 'process.exit();', 55],
    ['http/protobuf', '', 86_400],
  ] as const)(
    'over %s, is given up at the exit %s when %i s are too long',
    async ([protocol, ending, seconds]) => {
      const { calls, env } = await startReceiver(protocol, () => WAITS[protocol]!(seconds));
      const app = await App.run({
        code: `${WORK} work(2); ${ending}`,
        env: { ...env, TELEMETRY_FLUSH_TIMEOUT_MS: '50000' },
      });
      expect(calls).toHaveLength(3);
      expect(app.stderr).toMatch(/the collector asked to wait \d+ s/);
      expect(lastWords(app)).toEqual([expect.stringMatching(/2 spans, 2 log records and \d+ metric points/)]);
    },
  );

  test('gets no new batch meanwhile either, however short the timeout, and then gets them all', async () => {
    const { of, env } = await startReceiver('http/json', ({ signal }, nth) =>
      signal === 'traces' && nth === 0 ? WAITS['http/json']!(2) : {},
    );
    const app = await App.start({
      code: `${WORK} import { subscribe } from 'node:diagnostics_channel';
        const { AsyncResource } = await import('node:async_hooks');
        const more = AsyncResource.bind(() => { work(1); flushTelemetry(); });
        subscribe('http.client.response.finish', ({ response }) => {
          if (response.statusCode === 429) response.on('close', () => setImmediate(more));
        });
        work(1); process.stdin.resume();`,
      env: { ...env, ...AT_ONCE, OTEL_EXPORTER_OTLP_TRACES_TIMEOUT: '1900' },
    });
    await until(() => of('traces').length >= 3);
    await app.stop();
    expect(of('traces')[1]!.at - of('traces')[0]!.at).toBeGreaterThanOrEqual(1990);
  });
});

describe.concurrent('a collector that never finishes its answer', () => {
  const IMPATIENT = {
    OTEL_EXPORTER_OTLP_TIMEOUT: '0',
    OTEL_EXPORTER_ZIPKIN_TIMEOUT: '0',
    TELEMETRY_FLUSH_TIMEOUT_MS: '300',
  };
  const ENDINGS = {
    'runs out of work': ['', 0],
    exits: ['process.exit(4)', 4],
    crashes: ['throw 1', 1],
    'gets SIGTERM': ['', 'SIGTERM'],
  } as const;

  test.for([
    ['grpc', 'hang', 'runs out of work'],
    ['grpc', 'trickle', 'gets SIGTERM'],
    ['grpc', 'hang', 'crashes'],
    ['http/protobuf', 'trickle', 'runs out of work'],
    ['http/json', 'hang', 'gets SIGTERM'],
    ['http/json', 'trickle', 'exits'],
    ['zipkin', 'hang', 'runs out of work'],
  ] as const)(
    'over %s (%s) does not hold a process that %s, and the loss is told',
    async ([protocol, answer, how]) => {
      const { of, env } = await startReceiver(protocol, () => answer);
      const [ending, outcome] = ENDINGS[how];
      const app = await App.start({
        code: `${WORK} work(3); process.stdin.resume().on('end', () => { ${ending} });`,
        env: { ...env, ...AT_ONCE, ...IMPATIENT },
      });
      await until(() => of('traces').length > 0);
      if (how === 'gets SIGTERM') app.child.kill('SIGTERM');
      else app.child.stdin!.end();
      expect(await app.ended).toBe(outcome);
      const lost =
        protocol === 'zipkin' ? /with 3 spans/ : /with 3 spans, 3 log records and \d+ metric points/;
      expect(lastWords(app)).toEqual([expect.stringMatching(lost)]);
    },
  );

  test.for(['http/protobuf', 'grpc'])('nor does one that never reads, over %s', async (protocol) => {
    let connections = 0;
    const url = await listen(
      createServer({ pauseOnConnect: true }, (socket) => (socket.unref(), connections++)),
    );
    const app = await App.start({
      // More than the kernel's buffers hold.
      code: `import { trace } from '@opentelemetry/api';
        trace.getTracer('app').startSpan('big', { attributes: { text: 'x'.repeat(20e6) } }).end();
        const running = setInterval(() => {}, 1000);
        process.once('SIGUSR2', () => clearInterval(running));
        console.log('ready');`,
      env: {
        ...AT_ONCE,
        ...IMPATIENT,
        OTEL_EXPORTER_OTLP_ENDPOINT: url,
        OTEL_EXPORTER_OTLP_PROTOCOL: protocol,
        TELEMETRY_REDACTION: 'false',
      },
    });
    await until(() => connections > 0);
    await app.printed(/ready/);
    app.child.kill('SIGUSR2');
    expect(await app.ended).toBe(0);
    expect(lastWords(app)).toEqual([expect.stringContaining('with 1 span ')]);
  });

  test('an export that trickles ends at its timeout', async () => {
    const { env } = await startReceiver('grpc', () => 'trickle');
    const app = await App.run({
      code: `${WORK} work(1);`,
      env: { ...env, OTEL_BSP_EXPORT_TIMEOUT: '200', OTEL_EXPORTER_OTLP_TIMEOUT: '400' },
    });
    expect(app.stderr).toMatch(/Export of traces .* failed: Request timed out/);
  });

  test('the signals that go elsewhere still arrive', async () => {
    const { of, env } = await startReceiver('http/json', ({ signal }) => (signal === 'traces' ? 'hang' : {}));
    const app = await App.start({
      code: `${WORK} work(1);`,
      env: { ...env, ...IMPATIENT, TELEMETRY_FLUSH_TIMEOUT_MS: '20000' },
    });
    await until(() => of('metrics').length > 0 && of('logs').length > 0);
    expect(app.stderr).not.toContain('gave up');
    app.child.kill('SIGKILL');
  });
});

test('process.exit sends the metrics that are new, and starts no process for those that are not', async () => {
  const start = (rest: string) =>
    App.run({
      code: `import { counter, flushTelemetry, gauge } from '@spanlab/telemetry';
      counter('jobs').add(2); gauge('left').set(7); await flushTelemetry(); ${rest} process.exit();`,
      env: { OTEL_METRIC_EXPORT_INTERVAL: '3600000' },
    });
  const [idle, busy] = await Promise.all([
    start(''),
    start(`counter('jobs').add(1, { password: 'hush' }); gauge('left').set(0);`),
  ]);
  expect(idle.collector.received).toHaveLength(1);
  expect(busy.collector.points('jobs').map(({ value }) => value)).toEqual([2, 1]);
  expect(busy.collector.points('left')).toMatchObject([{ value: 0 }]);
  expect(busy.collector.bytes).not.toContain('hush');
});
