import { join } from 'node:path';
import { repoRoot, spawnChild, startStack, waitFor, type Stack } from '@spanlab/stack';
import { playTraffic, type TrafficSummary } from '@spanlab/traffic';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { checkBackends } from '../../infra/smoke/backends.ts';
import { buyAndAwaitDelivery, signIn, traceIdOf } from '../../infra/smoke/marketplace.ts';
import { call, json } from '../../infra/smoke/requests.ts';
import { clientOf } from '../api/client.ts';
import { madeUpSpans } from '../api/made-up-spans.ts';
import { duringDrill, idsOf, placeOrder, servicesOf, SMALL_WORLD, spansOf } from './marketplace.ts';
import { prometheusAt, readFolder, rules } from './prometheus.ts';

// One story on one stack, in order: a purchase, traffic, a drill, and then what the dashboards show of them.
let stack: Stack;
let backends: Record<'jaeger' | 'prometheus' | 'logs', string>;
let prometheus: ReturnType<typeof prometheusAt>;
const patiently = { timeout: 100_000, interval: 500 };

beforeAll(async () => {
  const apps = ['web', 'gateway', 'orders', 'leaderboard', 'partners', 'inspector'] as const;
  stack = await startStack({
    freePorts: true,
    backends: true,
    apps,
    replicas: { gateway: 2 },
    seed: SMALL_WORLD,
  });
  backends = stack.backendUrls as typeof backends;
  prometheus = prometheusAt(backends.prometheus);
});

afterAll(() => stack?.stop());

const traffic = (options: Partial<Parameters<typeof playTraffic>[0]>) =>
  playTraffic({ gatewayUrl: stack.urls.gateway, webUrl: stack.urls.web, perMinute: 180, ...options });

describe('one purchase', () => {
  let traceId: string;
  beforeAll(async () => void (traceId = await buyAndAwaitDelivery(stack.urls.gateway)));

  test('shows in a rate within 15 s, though its series is new', async () => {
    const { summary } = await waitFor('its spans', () =>
      json<any>(`${stack.urls.inspector}/api/traces/${traceId}`),
    );
    const query =
      'sum(rate(http_server_request_duration_seconds_count{service="gateway", http_route="/orders"}[20s])) > 0';
    // Prometheus answers for a moment in the past, so this does not depend on when the test gets to ask.
    const time = `${summary.startMs / 1000 + 15}`;
    await expect.poll(async () => (await prometheus.api('query', { query, time })).result).toHaveLength(1);
  });

  test('passes the smoke test that compose gets', () => checkBackends(backends, traceId));

  test("cannot be added to through Jaeger's shared port, nor through Prometheus, which Grafana's viewers reach", async () => {
    const { body, ...madeUp } = madeUpSpans();
    const jaeger = clientOf(backends.jaeger);
    for (const path of ['/v1/traces', '/api/v3/traces', '/api/traces', '/api/v2/spans', '/api/transform'])
      await jaeger('POST', path, body);
    expect((await jaeger('POST', `/api/archive/${traceId}`)).status).toBeGreaterThan(399);
    // Spans that are sent later, the proper way, show when those would have arrived.
    const later = madeUpSpans();
    await call(`${stack.backendUrls.otlp}/v1/traces`, {
      resourceSpans: later.body.resourceSpans.map(({ scopeSpans }) => ({ scopeSpans })),
    });
    const statusOf = async (id: string) => (await jaeger('GET', `/api/v3/traces/${id}`)).status;
    await expect.poll(() => statusOf(later.traceId)).toBe(200);
    expect(await statusOf(madeUp.traceId)).toBe(404);

    for (const path of [
      '/api/v1/write',
      '/api/v1/otlp/v1/metrics',
      '/api/v1/admin/tsdb/snapshot',
      '/-/reload',
    ])
      expect(JSON.stringify((await clientOf(backends.prometheus)('POST', path, {})).body), path).toMatch(
        /enabled|disabled/,
      );
  });

  test('is one whole trace in Jaeger', async () => {
    await expect
      .poll(async () => {
        const spans = await spansOf(backends.jaeger, traceId);
        const parentless = spans.filter(({ parentSpanId }) => !idsOf(spans).includes(parentSpanId!));
        const databases = new Set(spans.flatMap(({ attributes }) => attributes['db.system.name'] ?? []));
        return [parentless.map(({ name }) => name), servicesOf(spans), [...databases].sort()];
      })
      .toEqual([
        ['POST /orders'],
        ['gateway', 'leaderboard', 'orders', 'partners'],
        ['mongodb', 'postgresql'],
      ]);
  });

  describe.each(['jaeger', 'inspector'])('GET /api/v3/traces/:id of %s', (name) => {
    const store = () => (name === 'jaeger' ? backends.jaeger : stack.urls.inspector);

    test('answers OTLP JSON with hex ids', async () => {
      const { result } = await json<any>(`${store()}/api/v3/traces/${traceId}`);
      const spans = result.resourceSpans.flatMap((group: any) =>
        group.scopeSpans.flatMap((scope: any) => scope.spans),
      );
      expect(result.resourceSpans.map(({ resource }: any) => resource.attributes)).toContainEqual(
        expect.arrayContaining([{ key: 'service.name', value: { stringValue: 'gateway' } }]),
      );
      expect(spans.find(({ parentSpanId }: any) => !parentSpanId)).toMatchObject({
        traceId,
        spanId: expect.stringMatching(/^[0-9a-f]{16}$/),
        name: 'POST /orders',
        kind: 2,
        startTimeUnixNano: expect.stringMatching(/^\d{19}$/),
        attributes: expect.arrayContaining([
          { key: 'http.response.status_code', value: { intValue: '201' } },
        ]),
      });
    });

    test.each([
      [404, 'f'.repeat(32)],
      [400, 'not-an-id'],
    ])('answers %i for %s', async (httpCode, id) => {
      const response = await fetch(`${store()}/api/v3/traces/${id}`);
      expect([response.status, await response.json()]).toEqual([
        httpCode,
        { error: { httpCode, message: expect.any(String) } },
      ]);
    });
  });

  test('has the same spans in both', async () => {
    await expect
      .poll(async () => {
        const [kept, copied] = await Promise.all([
          spansOf(backends.jaeger, traceId),
          spansOf(stack.urls.inspector, traceId),
        ]);
        return kept.length > 0 && `${idsOf(kept)}` === `${idsOf(copied)}`;
      })
      .toBe(true);
  });

  test("the doctor finds it through Jaeger's search", async () => {
    const page = `${backends.jaeger}/search?service=partners&lookback=1h&limit=20&minDuration=1ms`;
    const args = [join(repoRoot, 'packages/cli/dist/main.js'), 'doctor', page, '--json'];
    const child = spawnChild({ name: 'doctor', command: process.execPath, args });
    await child.exited;
    expect(child.output()).toMatch(/"traces": [1-9]/);
  });

  test('gives the doctor no finding from Jaeger, where a broken leaderboard gives one', async () => {
    async function doctor(id: string) {
      const args = [
        join(repoRoot, 'packages/cli/dist/main.js'),
        'doctor',
        `${backends.jaeger}/api/v3/traces/${id}`,
        '--json',
      ];
      const child = spawnChild({ name: 'doctor', command: process.execPath, args });
      const { code } = await child.exited;
      return code === 2
        ? child.output()
        : { code, rules: JSON.parse(child.output()).findings.map(({ rule }: any) => rule) };
    }
    expect(await doctor(traceId)).toEqual({ code: 0, rules: [] });
    const broken = traceIdOf(
      await call(`${stack.urls.gateway}/world/leaderboard?variant=broken&lab=n-plus-one`),
    );
    await expect.poll(() => doctor(broken), { interval: 1000 }).toEqual({ code: 1, rules: ['n-plus-one'] });
  });
});

test('a round of every journey ends with no failure', async () => {
  const { failures, statuses } = await traffic({ count: 20, maxInFlight: 2 });
  expect(failures).toEqual([]);
  expect(Object.keys(statuses)).toEqual(expect.arrayContaining(['200', '201', '401', '429']));
});

test('each replica has series of its own', async () => {
  await expect
    .poll(() => prometheus.now('count(count by (instance) (app_info{service="gateway"}))'))
    .toEqual([{ metric: {}, value: 2 }]);
});

describe('a drill', () => {
  const alert = async () => {
    const { alerts } = await json<any>(`${stack.urls.inspector}/api/alerts`);
    return alerts.find(({ name, labels }: any) => name === 'BreakerOpen' && labels.service === 'orders');
  };
  const stop = new AbortController();
  let playing: Promise<TrafficSummary>;
  let failedOrder: Response;

  beforeAll(() => void (playing = traffic({ signal: stop.signal, count: 600, seed: 2, perMinute: 120 })));
  afterAll(async () => {
    stop.abort();
    await playing;
  });

  test('fires an alert that arrives through Alertmanager', async () => {
    const player = await signIn(stack.urls.gateway);
    await duringDrill(stack, 'fail', async () => {
      failedOrder = await placeOrder(stack, player);
      for (let more = 0; more < 5; more++) await placeOrder(stack, player);
      await expect
        .poll(alert, patiently)
        .toMatchObject({ status: 'firing', annotations: { runbook: 'docs/runbooks.md#breakeropen' } });
    });
  });

  test("leaves log lines that a failed order's trace id finds, from every service that it reached", async () => {
    expect(failedOrder.status).toBe(503);
    const { traceId }: any = await failedOrder.json();
    expect(servicesOf(await spansOf(backends.jaeger, traceId))).toEqual(['gateway', 'orders', 'partners']);
    const lines = await (await call(`${backends.logs}/select/logsql/query?query=trace_id:${traceId}`)).text();
    const services = lines
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)['service.name']);
    expect([...new Set(services)].sort()).toEqual(['gateway', 'orders', 'partners']);
  });

  test('ends, and the alert resolves', () =>
    expect.poll(alert, patiently).toMatchObject({ status: 'resolved' }));
});

describe('after traffic and a drill', () => {
  const dashboards = readFolder('grafana/dashboards');
  const targetsOf = (dashboard: any): any[] => dashboard.panels.flatMap(({ targets = [] }: any) => targets);
  // As Grafana fills them in, with "All" chosen and its default range.
  const filled = (query: string) =>
    query
      .replace(/\$(service|instance)/g, '.*')
      .replaceAll('$__rate_interval', '20s')
      .replaceAll('$__range', '15m');

  async function emptySelectors(query: string) {
    const empty = [];
    for (const selector of await prometheus.selectors(query)) {
      if ((await prometheus.api('series', { 'match[]': selector })).length === 0) empty.push(selector);
    }
    return empty;
  }

  test.each(dashboards)('every panel and variable of $title has data', async (dashboard) => {
    const empty = [];
    for (const { expr, instant, legendFormat } of targetsOf(dashboard)) {
      const query = filled(expr);
      const shown = await prometheus.shown(query, instant);
      const legend: string[] = legendFormat.match(/(?<={{)\w+/g) ?? [];
      if (!shown.some((labels) => legend.every((name) => labels[name])))
        empty.push(`${legendFormat}: ${query}`);
      empty.push(...(await emptySelectors(query)));
    }
    for (const { query } of dashboard.templating.list) {
      const [, selector, label] = /^label_values\((.+), (\w+)\)$/.exec(filled(query))!;
      if ((await prometheus.api(`label/${label}/values`, { 'match[]': selector! })).length === 0)
        empty.push(query);
    }
    expect(empty).toEqual([]);
  });

  test('every rule is healthy, every series that it reads exists, and every recorded one has data', async () => {
    const { groups } = await prometheus.api('rules');
    expect(groups.flatMap((group: any) => group.rules.map(({ health }: any) => health))).toEqual(
      rules.map(() => 'ok'),
    );
    const empty = [];
    for (const { record, expr } of rules) {
      empty.push(...(await emptySelectors(expr)));
      if (record && (await prometheus.shown(record)).length === 0) empty.push(record);
    }
    expect(empty).toEqual([]);
  });

  test('the exemplars of every panel that asks for them open in Jaeger', async () => {
    const asking = dashboards.flatMap(targetsOf).filter(({ exemplar }) => exemplar);
    const [{ datasources }] = readFolder('grafana/provisioning/datasources');
    const label = datasources[0].jsonData.exemplarTraceIdDestinations[0].name;
    expect(asking).not.toEqual([]);
    for (const { expr } of asking) {
      const [{ exemplars }] = await prometheus.api('query_exemplars', {
        query: filled(expr),
        ...prometheus.lastMinutes(),
      });
      const { labels } = exemplars[0];
      expect(idsOf(await spansOf(backends.jaeger, labels[label]))).toContain(labels.span_id);
    }
  });

  test.each(['calls', 'errors', 'latencies'])("Jaeger's Monitor tab gets %s", async (metric) => {
    const { metrics } = await json<any>(
      `${backends.jaeger}/api/metrics/${metric}?service=gateway&quantile=0.95&lookback=300000&step=5000`,
    );
    expect(metrics[0].metricPoints.some(({ gaugeValue }: any) => gaugeValue.doubleValue > 0)).toBe(true);
  });

  test("Jaeger's search finds failed traces, before and after a restart", async () => {
    const search = new URLSearchParams({ service: 'gateway', tags: '{"error":"true"}', limit: '1' });
    const found = async () => (await json<any>(`${backends.jaeger}/api/traces?${search}`)).data;
    expect(await found()).toHaveLength(1);
    await stack.restart('jaeger');
    expect(await found()).toHaveLength(1);
  });

  test('the inspector has its copy of the logs and the metrics too', async () => {
    const { received } = await json<any>(`${stack.urls.inspector}/api/stats`);
    expect(Math.min(received.logs, received.metricPoints)).toBeGreaterThan(0);
  });
});
