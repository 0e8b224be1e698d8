import { describe, expect, test } from 'vitest';
import { newTraceId, runInspector, span, type Running } from './running.js';

const STEP_MS = 10_000;
/** The middle of a step that ended a while ago. */
const earlier = (steps: number) => (Math.floor(Date.now() / STEP_MS) - steps) * STEP_MS + 5000;

const request = (route: string, fields: object = {}) =>
  span({
    kind: 'server',
    startMs: earlier(3),
    attributes: { 'http.request.method': 'GET', 'http.route': route },
    ...fields,
  });

describe('requests', () => {
  test('are counted by route, with percentiles within 5%', async () => {
    await using inspector = await runInspector();
    const startMs = earlier(3);
    await inspector.send([
      ...Array.from({ length: 1000 }, (_, n) =>
        request('/list', { startMs, durationMs: n + 1, status: n % 10 ? 'unset' : 'error' }),
      ),
      request('/other', { service: 'stock' }),
      request('/old', { startMs: Date.now() - 3_600_000 }),
      request('/future', { startMs: Date.now() + 3_600_000 }),
      span({ startMs }),
    ]);
    const { period, services, operations, points } = await inspector.get('/api/requests?service=shop');
    expect(services.map(({ service, count }: any) => [service, count])).toEqual([
      ['shop', 1000],
      ['stock', 1],
    ]);
    expect(operations).toMatchObject([{ name: 'GET /list', route: '/list', count: 1000, failed: 100 }]);
    for (const [name, exact] of Object.entries({ p50: 500, p95: 950, p99: 990 }))
      expect(Math.abs(operations[0][name] / exact - 1), name).toBeLessThan(0.05);
    expect(points[Math.floor((startMs - period.fromMs) / STEP_MS)].count).toBe(1000);
  });

  test('with made-up routes are all counted, in a bounded number of rows', async () => {
    await using inspector = await runInspector();
    await inspector.send(Array.from({ length: 2000 }, (_, n) => request(`/${n}/${'x'.repeat(500)}`)));
    const { operations } = await inspector.get('/api/requests');
    expect(operations).toHaveLength(301);
    expect(operations.reduce((sum: number, { count }: any) => sum + count, 0)).toBe(2000);
    expect(Math.max(...operations.map(({ name }: any) => name.length))).toBe(201);
  });

  test('lead to the traces of their moment', async () => {
    await using inspector = await runInspector();
    const [before, during, after] = [5, 4, 3].map((steps) => request('/list', { startMs: earlier(steps) }));
    await inspector.send([before!, during!, after!]);
    const fromMs = during!.startMs - 5000;
    const { traces } = await inspector.get(`/api/traces?fromMs=${fromMs}&toMs=${fromMs + STEP_MS}`);
    expect(traces).toMatchObject([{ traceId: during!.traceId }]);
  });
});

describe("a metric's history", () => {
  const nanos = (ms: number) => `${ms}000000`;

  /** Sends one point a step, and returns what is drawn for them. */
  async function drawn(inspector: Running, type: string, shape: object, points: object[]) {
    const firstMs = earlier(points.length + 1);
    for (const [n, point] of points.entries()) {
      const timeMs = firstMs + n * STEP_MS;
      const isDelta = 'aggregationTemporality' in shape && shape.aggregationTemporality === 1;
      const startTimeUnixNano = nanos((isDelta ? timeMs : firstMs) - STEP_MS);
      const dataPoints = [{ startTimeUnixNano, timeUnixNano: nanos(timeMs), ...point }];
      const metrics = [{ name: 'sold', [type]: { ...shape, dataPoints } }];
      await inspector.post(
        '/v1/metrics',
        JSON.stringify({ resourceMetrics: [{ scopeMetrics: [{ metrics }] }] }),
      );
    }
    const { shows, lines } = await inspector.get('/api/metrics/history?name=sold');
    return [shows, lines[0].values.filter((value: unknown) => value !== null)];
  }
  const numbers = (...values: number[]) => values.map((asDouble) => ({ asDouble }));
  const cumulative = { aggregationTemporality: 2, isMonotonic: true };

  test.each([
    ['gauge', {}, numbers(3, -1, 4), ['value', [3, -1, 4]]],
    ['sum', cumulative, numbers(10, 30, 30), ['rate', [1, 2, 0]]],
    ['sum', { ...cumulative, aggregationTemporality: 1 }, numbers(10, 30, 30), ['rate', [1, 3, 3]]],
    ['sum', { ...cumulative, isMonotonic: false }, numbers(10, 4), ['value', [10, 4]]],
    [
      'histogram',
      { aggregationTemporality: 2 },
      [
        { count: 2, sum: 10 },
        { count: 4, sum: 50 },
      ],
      ['mean', [5, 20]],
    ],
  ])('of a %s with %j', async (type, shape, points, expected) => {
    await using inspector = await runInspector();
    expect(await drawn(inspector, type, shape, points)).toEqual(expected);
    expect(await inspector.get('/api/metrics/names')).toEqual({ metrics: [{ name: 'sold', series: 1 }] });
  });

  test('has no negative rate where a counter starts again', async () => {
    await using inspector = await runInspector();
    const [, values] = await drawn(inspector, 'sum', cumulative, numbers(100, 200, 6, 26));
    expect(Math.min(...values)).toBeGreaterThan(0);
    expect(values.at(-1)).toBe(2);
  });
});

test("the map joins a call's two ends, whichever arrives first", async () => {
  await using inspector = await runInspector();
  const call = (status: 'unset' | 'error') => {
    const client = span({ kind: 'client', startMs: earlier(2), status });
    return [
      client,
      request('/count', { service: 'stock', traceId: client.traceId, parentSpanId: client.spanId }),
    ];
  };
  const attributes = { 'db.system.name': 'postgresql', 'db.query.text': 'SELECT 1' };
  const query = span({ kind: 'client', service: 'stock', startMs: earlier(2), attributes });
  for (const one of [...call('unset'), ...call('error').reverse(), query]) await inspector.send([one]);
  const { nodes, edges } = await inspector.get('/api/map');
  expect(edges).toMatchObject([
    { from: 'shop', to: 'stock', count: 2, failed: 1 },
    { from: 'stock', to: 'postgresql', count: 1, failed: 0 },
  ]);
  expect(nodes.map(({ name, kind }: any) => `${kind} ${name}`)).toEqual([
    'database postgresql',
    'service shop',
    'service stock',
  ]);
});

test('errors are grouped by where they began, whatever ids their messages hold', async () => {
  await using inspector = await runInspector();
  const failure = (statusMessage: string) => {
    const outer = span({ traceId: newTraceId(), status: 'error', statusMessage: 'upstream failed' });
    const { traceId, spanId: parentSpanId } = outer;
    return [outer, span({ traceId, parentSpanId, service: 'stock', status: 'error', statusMessage })];
  };
  await inspector.send(['No item 17', 'No item 4242', 'The disk is full'].flatMap(failure));
  const { groups } = await inspector.get('/api/error-groups');
  expect(groups).toMatchObject([
    { service: 'stock', message: expect.stringMatching(/^No item/), count: 2 },
    { service: 'stock', message: 'The disk is full', count: 1 },
  ]);
  expect(groups[1].traces[0].errors.map(({ message, isCause }: any) => [message, isCause]).sort()).toEqual([
    ['The disk is full', true],
    ['upstream failed', false],
  ]);
});

test.each(['requests?minutes=16', 'map?minutes=x', 'metrics/history', 'logs?level=loud'])(
  'refuses /api/%s',
  async (path) => {
    await using inspector = await runInspector();
    expect((await fetch(`${inspector.url}/api/${path}`)).status).toBe(400);
  },
);
