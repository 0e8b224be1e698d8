import { expect, test } from 'vitest';
import { App, fixture, PRELOAD } from './support/app.js';
import { describeTrace, startOutsideWorld } from './support/outside-world.js';
import { startReceiver } from './support/receiver.js';
import { itemsIn } from './support/strict-otlp.js';

async function start(env: Record<string, string | undefined> = {}) {
  const world = await startOutsideWorld();
  const app = await App.start({ code: fixture('sentry.ts'), env: { ...world.env, ...env } });
  await app.url();
  const send = (body: object, path = '/') => app.call(path, { method: 'POST', body: JSON.stringify(body) });
  return { world, app, send };
}

test('a burst of the same error: each is reported once, with its own span and tag, before the process ends', async () => {
  const { world, app, send } = await start();
  const sent = Array.from({ length: 100 }, (_, n) =>
    send({ who: `player-${n}`, call: 'hold', ending: 'record' }),
  );
  (await world.holding(100))();
  const visits = await Promise.all(sent);
  const untagged = await send({ ending: 'record' });
  await app.stop();

  expect(world.reports).toHaveLength(101);
  for (const [n, { traceId }] of [...visits, untagged].entries()) {
    const [report] = world.reportsIn(traceId);
    const work = app.collector.trace(traceId).find(({ name }) => name === 'work');
    expect(report.contexts.trace.span_id).toBe(work?.spanId);
    expect(report.tags).toEqual({ 'service.name': 'shop', ...(n < 100 && { who: `player-${n}` }) });
    expect(report.release).toBe('shop@1');
  }
});

test('a 5xx gets one redacted report however the app handles it, and a 4xx none', async () => {
  const { world, app, send } = await start();
  const secrets = { message: 'No mail for ada@example.com', password: 'correct-horse' };
  const expected = { record: 1, capture: 1, both: 1, silent: 1, refuse: 0 };
  const traceIds = new Map<string, string>();
  for (const ending of Object.keys(expected)) {
    traceIds.set(ending, (await send({ ending, ...secrets }, '/?token=battery-staple')).traceId);
  }
  await app.stop();

  const counts = [...traceIds].map(([ending, traceId]) => [ending, world.reportsIn(traceId).length]);
  expect(Object.fromEntries(counts)).toEqual(expected);
  expect(world.reports).toHaveLength(4);
  expect(JSON.stringify(world.reports)).toContain('No mail for [REDACTED]');
  expect(JSON.stringify(world.reports)).not.toMatch(/ada@example|correct-horse|battery-staple/);
});

test.each([
  ['off', { SENTRY_DSN: undefined }, 0],
  ['on, and asked to trace', { SENTRY_TRACES_SAMPLE_RATE: '1' }, 1],
])('with Sentry %s, the spans and the headers of a call are the same', async (_name, env, reports) => {
  const { world, app, send } = await start(env);
  const { traceId } = await send({ ending: 'record' });
  await app.stop();

  expect(describeTrace(app.collector.spans)).toEqual([
    'POST (server) failed',
    '  work failed',
    '    GET (client)',
  ]);
  const { traceparent, baggage, 'sentry-trace': sentryTrace } = world.calls[0]!;
  expect([traceparent, baggage, sentryTrace]).toEqual([
    [expect.stringContaining(traceId)],
    undefined,
    undefined,
  ]);
  expect(world.reports.map(({ contexts }) => contexts.trace.trace_id)).toEqual(Array(reports).fill(traceId));
});

test('a Sentry that was already running is named, and left alone', async () => {
  const { app, send } = await start({ INIT_FIRST: '1' });
  expect((await send({ ending: 'ok' })).status).toBe(200);
  await app.printed(/Call startSentry in place of Sentry.init/);
});

test.each([
  [
    'sendTraces, under the preload',
    [...PRELOAD, 'main.js'],
    'startSentry(Sentry, { sendTraces: true });',
    {},
  ],
  [
    'sendTraces, before the start',
    ['main.js'],
    'startSentry(Sentry, { sendTraces: true }); startTelemetry();',
    {},
  ],
  [
    'both the variable and the option',
    [...PRELOAD, 'main.js'],
    'startSentry(Sentry, { sendTraces: true });',
    { OTEL_TRACES_EXPORTER: 'otlp,Sentry' },
  ],
])(
  '%s: traces also go where Sentry says, once, and the collector’s key does not',
  async (_name, args, setUp, env) => {
    const { url, calls } = await startReceiver('http/protobuf');
    const app = await App.run({
      code: `import * as Sentry from '@sentry/node';
      import { startTelemetry, withSpan } from '@spanlab/telemetry';
      import { startSentry } from '@spanlab/telemetry/sentry';
      ${setUp}
      console.log(JSON.stringify(Sentry.getOtlpTracesEndpoint(process.env.SENTRY_DSN)));
      withSpan('checkout', () => {});
      process.exit();`,
      args,
      env: {
        SENTRY_DSN: `${url.replace('//', '//key@')}/relay/42`,
        OTEL_EXPORTER_OTLP_HEADERS: 'x-api-key=k',
        ...env,
      },
    });
    const [expected] = app.lines;
    const exports = calls.filter(({ path }) => !path.includes('envelope'));
    expect(
      exports.map(({ path, headers }) => [url + path, headers['x-sentry-auth'], headers['x-api-key']]),
    ).toEqual([[expected.url, expected.headers['X-Sentry-Auth'], undefined]]);
    expect([itemsIn(exports), app.collector.spans]).toMatchObject([
      [{ name: 'checkout' }],
      [{ name: 'checkout' }],
    ]);
  },
);
