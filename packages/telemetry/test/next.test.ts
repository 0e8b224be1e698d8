import { execFile } from 'node:child_process';
import { Agent, get } from 'node:http';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, test } from 'vitest';
import { App, PACKAGE } from './support/app.js';
import { describeTrace, startOutsideWorld, type OutsideWorld } from './support/outside-world.js';

const cwd = join(PACKAGE, 'test/apps/next');
const next = createRequire(import.meta.url).resolve('next/dist/bin/next');
const quiet = { NEXT_TELEMETRY_DISABLED: '1' };

beforeAll(async () => {
  await promisify(execFile)(process.execPath, [next, 'build'], {
    cwd,
    env: { PATH: process.env.PATH, ...quiet },
  });
}, 900_000);

interface Site {
  app: App;
  world: OutsideWorld;
}

async function startNext(env: Record<string, string | undefined> = {}): Promise<Site> {
  const world = await startOutsideWorld();
  const app = await App.start({
    cwd,
    args: [next, 'start', '--hostname', '127.0.0.1', '--port', '0'],
    env: {
      ...quiet,
      ...world.env,
      OTEL_BSP_SCHEDULE_DELAY: '50',
      OTEL_METRIC_EXPORT_INTERVAL: '1000',
      ...env,
    },
  });
  const [, url] = await app.printed(/Local: +(http:\S+)\s/);
  app.url = async () => url!;
  await app.call('/health/live');
  return { app, world };
}

const traceOf = (app: App, traceId: string) => () => describeTrace(app.collector.trace(traceId));

/** Each call has one `traceparent`, and it names the client span that made the call. */
function expectCallsContinued({ app, world }: Site, traceId: string) {
  const sent = world.calls
    .map(({ traceparent }) => traceparent)
    .filter((values) => values?.join().includes(traceId));
  const clients = app.collector.trace(traceId).filter(({ kind }) => kind === 'client');
  expect(sent.toSorted()).toEqual(clients.map(({ spanId }) => [`00-${traceId}-${spanId}-01`]).toSorted());
}

async function expectOwnReports({ app, world }: Site, route: string) {
  const sent = Array.from({ length: 20 }, (_, n) => app.call(`${route}?call=hold&fail&who=player-${n}`));
  (await world.holding(20))();
  for (const [n, { traceId, status }] of (await Promise.all(sent)).entries()) {
    expect(status).toBe(500);
    await expect.poll(() => world.reportsIn(traceId).map(({ tags }) => tags.who)).toEqual([`player-${n}`]);
    const [{ contexts, exception }] = world.reportsIn(traceId);
    expect(exception.values[0].value).toBe(`Failed for player-${n}`);
    await expect
      .poll(() => app.collector.spans.find(({ spanId }) => spanId === contexts.trace.span_id)?.failed)
      .toBe(true);
  }
}

const routeOutline = (route: string) => [
  `GET ${route} (server)`,
  `  executing api route (app) ${route}`,
  '    work',
  '      GET (client)',
];

describe('self-hosted', () => {
  let app: App;
  let world: OutsideWorld;
  beforeAll(async () => void ({ app, world } = await startNext()));

  test('the proxy and the render share one server span, which has the route and the labels of both', async () => {
    const { traceId, headers, text } = await app.call(`/items/7`);
    await expect
      .poll(traceOf(app, traceId))
      .toEqual([
        'GET /items/[id] (server)',
        '  middleware GET',
        '    GET (client)',
        '  render route (app) /items/[id]',
        '    GET (client)',
      ]);
    expectCallsContinued({ app, world }, traceId);
    const server = app.collector.spans.find((span) => span.traceId === traceId && span.kind === 'server')!;
    expect(server.attributes).toMatchObject({ 'http.route': '/items/[id]', plan: 'pro', 'item.id': '7' });
    expect(headers.get('server-timing')).toBe(`traceparent;desc="00-${traceId}-${server.spanId}-01"`);
    expect(text).toContain(`<meta name="traceparent" content="00-${traceId}-`);
    await expect
      .poll(() => app.collector.points('http.server.request.duration').map(({ attributes }) => attributes))
      .toContainEqual(expect.objectContaining({ 'http.route': '/items/[id]', plan: 'pro' }));
  });

  test.each(['/api/node', '/api/edge'])(
    '%s makes one redacted trace, with or without a caller',
    async (route) => {
      const called = await app.call(`${route}?who=ada&call=now`);
      const timing = (await fetch(`${await app.url()}${route}?who=ada&call=now`)).headers.get(
        'server-timing',
      )!;
      for (const traceId of [called.traceId, timing.split('-')[1]!]) {
        await expect.poll(traceOf(app, traceId)).toEqual(routeOutline(route));
        expectCallsContinued({ app, world }, traceId);
      }
      expect(world.calls.at(-1)!.baggage).toEqual(['who=ada']);
      expect(app.collector.spans.findLast(({ name }) => name === 'work')!.attributes.contact).toBe(
        '[REDACTED]',
      );
    },
  );

  test.each(['/api/node', '/api/edge'])(
    'overlapping errors in %s keep their own trace and tag',
    async (route) => {
      await expectOwnReports({ app, world }, route);
    },
  );

  test.each(['proxy', 'page'])('an error in the %s is reported once, in its trace', async (place) => {
    const { traceId } = await app.call(`/items/7?break-${place}`);
    await expect.poll(() => traceOf(app, traceId)()[0]).toMatch(/\(server\) failed$/);
    await expect
      .poll(() => world.reportsIn(traceId).map(({ exception }) => exception.values[0].value))
      .toEqual([`The ${place} broke`]);
  });

  describe('browser spans', () => {
    const nanoseconds = (ms: number) => `${ms}000000`;
    const span = (fields: object = {}) => ({
      traceId: 'a'.repeat(32),
      spanId: 'b'.repeat(16),
      name: 'click',
      startTimeUnixNano: nanoseconds(Date.now()),
      endTimeUnixNano: nanoseconds(Date.now() + 5),
      ...fields,
    });
    const resource = { attributes: [{ key: 'service.name', value: { stringValue: 'payments' } }] };
    const otlp = (...spans: unknown[]) =>
      JSON.stringify({ resourceSpans: [{ resource, scopeSpans: [{ spans }] }] });
    const post = (body: string, headers = {}) =>
      app.call(`/api/telemetry`, {
        method: 'POST',
        body,
        headers: { 'content-type': 'application/json', ...headers },
      });

    test("get the server's service name, clock and redaction, and cannot pose as a server", async () => {
      const before = Date.now();
      const wrongClock = before - 3_600_000;
      const sent = span({
        kind: 2,
        startTimeUnixNano: nanoseconds(wrongClock),
        endTimeUnixNano: nanoseconds(wrongClock),
        attributes: [{ key: 'contact', value: { stringValue: 'ada@example.com' } }],
      });
      expect((await post(otlp(sent), { 'x-sent-at': String(wrongClock) })).status).toBe(200);
      const arrived = () => app.collector.spans.find(({ name }) => name === 'click');
      await expect.poll(arrived).toMatchObject({
        resource: { 'service.name': 'shop-browser' },
        kind: 'internal',
        attributes: { contact: '[REDACTED]' },
      });
      expect((arrived() as any).startTimeUnixNano / 1e6).toBeGreaterThan(before - 1);
    });

    test.each([
      ['a form post', otlp(span()), { 'content-type': 'text/plain' }, 415, 'application/json'],
      ['a large body', otlp(span({ name: 'x'.repeat(70_000) })), {}, 413, '65536 bytes'],
      ['broken JSON', '{', {}, 400, 'must be JSON'],
      ['other JSON', '{"spans":[]}', {}, 400, 'resourceSpans'],
      ['too many spans', otlp(...Array(33).fill(span())), {}, 400, 'at most 32'],
      ['a null span', otlp(null), {}, 400, 'must be an object'],
      ['a bad id', otlp(span({ traceId: '0'.repeat(32) })), {}, 400, 'traceId'],
      ['a time long ago', otlp(span({ startTimeUnixNano: '1' })), {}, 400, 'within a week'],
      [
        'an end before the start',
        otlp(span({ endTimeUnixNano: nanoseconds(Date.now() - 60_000) })),
        {},
        400,
        'before it starts',
      ],
      [
        'a nested attribute',
        otlp(span({ attributes: [{ key: 'a', value: { kvlistValue: {} } }] })),
        {},
        400,
        'An attribute',
      ],
    ])('%s is refused', async (_name, body, headers, status, detail) => {
      const response = await post(body, headers);
      expect([response.status, JSON.parse(response.text).detail]).toEqual([
        status,
        expect.stringContaining(detail),
      ]);
    });

    test('their route, probes and the calls to Sentry make no spans', () => {
      const about = app.collector.spans.map(({ attributes }) => JSON.stringify(attributes));
      expect(about.filter((text) => /health|telemetry|envelope/.test(text))).toEqual([]);
      expect(world.reports).not.toEqual([]);
    });

    test('a flood is told when to come back', async () => {
      const batch = otlp(...Array(32).fill(span({ name: 'flood' })));
      let refusal;
      for (let round = 0; round < 100 && !refusal; round++) {
        const responses = await Promise.all(Array.from({ length: 40 }, () => post(batch)));
        refusal = responses.find(({ status }) => status !== 200);
      }
      expect([refusal?.status, refusal?.headers.get('retry-after')]).toEqual([
        429,
        expect.stringMatching(/^\d+$/),
      ]);
    });
  });
});

test('without Sentry the spans are the same, and SIGTERM lets requests and after() finish before the flush', async () => {
  const { app, world } = await startNext({ SENTRY_DSN: undefined, OTEL_BSP_SCHEDULE_DELAY: '60000' });
  const routes = ['/api/node', '/api/edge'];
  const sent = routes.map((route) =>
    app.call(`${route}?who=ada&call=hold&after`, { headers: { connection: 'close' } }),
  );
  // The second of these waits for the first one's connection, so it reaches the server during the drain.
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  const origin = await app.url();
  const keptAlive = ['/api/node?who=bob&call=hold', '/health/live'].map(
    (path) =>
      new Promise((done) =>
        get(origin + path, { agent }, (response) => done(response.resume().headers.connection)),
      ),
  );
  const release = await world.holding(3);
  const exited = app.stop();
  await expect
    .poll(() =>
      fetch(`${origin}/health/live`).then(
        () => 'open',
        () => 'closed',
      ),
    )
    .toBe('closed');
  release();

  const visits = await Promise.all(sent);
  expect(await Promise.all(keptAlive)).toEqual(['keep-alive', 'close']);
  expect(await exited).toBe(143);
  for (const [n, { traceId, status }] of visits.entries()) {
    expect(status).toBe(200);
    const [server, handler, ...work] = routeOutline(routes[n]!);
    expect(traceOf(app, traceId)()).toEqual([
      server,
      handler,
      '    afterwards',
      '      GET (client)',
      ...work,
    ]);
  }
});

test('an export that only repeats the flush, and is under way when Next exits, is no loss', async () => {
  const { app } = await startNext({ SENTRY_DSN: undefined, OTEL_METRIC_EXPORT_INTERVAL: '100' });
  await app.call('/api/node?who=ada&call=now');
  app.collector.answersAfterMs = 300;
  expect(await app.stop()).toBe(143);
  expect(app.collector.points('http.server.request.duration')).not.toEqual([]);
  expect(app.warnings.filter((warning) => /did not finish|confirmed/.test(warning))).toEqual([]);
});

test('with no Node side, edge code exports its own spans and reports', async () => {
  const { app, world } = await startNext({ EDGE_ALONE: '1' });
  const { traceId } = await app.call(`/api/edge?who=ada&call=now`);
  await expect
    .poll(traceOf(app, traceId))
    .toEqual([
      'executing api route (app) /api/edge (server)',
      '  work',
      expect.stringMatching(/^ {4}fetch GET .*\(client\)$/),
    ]);
  expectCallsContinued({ app, world }, traceId);
  expect(app.collector.spans.find(({ name }) => name === 'work')).toMatchObject({
    resource: { 'service.name': 'shop' },
    attributes: { contact: '[REDACTED]' },
  });
  await expectOwnReports({ app, world }, '/api/edge');
});

test('edge code can import all of the root entry but the two starts', async () => {
  const code = "console.log(Object.keys(await import('@spanlab/telemetry')).join('\\n'))";
  const namesWith = async (...flags: string[]) =>
    (await App.run({ code, args: [...flags, 'main.js'] })).stdout.trim().split('\n');
  const [root, edge] = await Promise.all([namesWith(), namesWith('--conditions=edge-light')]);
  expect([...edge, 'startTelemetry', 'joinSdk'].toSorted()).toEqual(root.toSorted());
});
