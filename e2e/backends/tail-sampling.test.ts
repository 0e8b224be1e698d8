import { join } from 'node:path';
import {
  answers,
  freePort,
  repoRoot,
  spawnChild,
  startStack,
  waitFor,
  type Child,
  type Stack,
} from '@spanlab/stack';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { signIn, traceIdOf } from '../../infra/smoke/marketplace.ts';
import { call, json } from '../../infra/smoke/requests.ts';
import { duringDrill, idsOf, placeOrder, servicesOf, SMALL_WORLD, spansOf } from './marketplace.ts';
import { prometheusAt } from './prometheus.ts';

const HEALTHY = 300;
let stack: Stack;
let jaeger: string;
// A second inspector plays the vendor.
let vendor: Child;
let vendorUrl: string;
const traces = {
  healthy: [] as string[],
  slow: [] as string[],
  failed: [] as string[],
  outage: [] as string[],
};

beforeAll(async () => {
  const port = await freePort();
  vendorUrl = `http://127.0.0.1:${port}`;
  const args = [join(repoRoot, 'apps/inspector/dist/main.js')];
  vendor = spawnChild({
    name: 'vendor',
    command: process.execPath,
    args,
    env: { HOST: '127.0.0.1', PORT: `${port}` },
  });
  await vendor.ready(() => answers(`${vendorUrl}/health/ready`));
  stack = await startStack({
    freePorts: true,
    backends: true,
    apps: ['gateway', 'orders', 'leaderboard', 'partners', 'inspector'],
    seed: SMALL_WORLD,
    env: { SPANLAB_SAMPLING: 'tail', JAEGER_DECISION_WAIT: '10s', VENDOR_OTLP_URL: vendorUrl },
  });
  jaeger = stack.backendUrls.jaeger!;

  const player = await signIn(stack.urls.gateway);
  for (let sent = 0; sent < HEALTHY; sent++) {
    traces.healthy.push(traceIdOf(await call(`${stack.urls.gateway}/world/leaderboard?limit=1`)));
  }
  const times = (count: number, send: () => Promise<Response>) =>
    Promise.all(Array.from({ length: count }, async () => traceIdOf(await send())));
  traces.slow = await duringDrill(stack, 'slow', () =>
    times(5, () => call(`${stack.urls.gateway}/quotes?productId=2`)),
  );
  // The coupon fails deep in orders and is only a 422 at the gateway, so no service could decide alone.
  traces.failed = await times(20, () => placeOrder(stack, player, { productId: 1, coupon: 'WELCOME' }));
  // Too few to open the breaker.
  traces.outage = await duringDrill(stack, 'fail', () => times(4, () => placeOrder(stack, player)));
});

afterAll(() => Promise.all([stack?.stop(), vendor?.stop()]));

const spanIds = (store: string, traceIds: string[]) =>
  Promise.all(traceIds.map(async (id) => idsOf(await spansOf(store, id))));

async function keptIn(store: string) {
  return (await spanIds(store, traces.healthy)).filter((ids) => ids.length > 0);
}

test.each([
  ['failed', ['gateway', 'orders']],
  ['outage', ['gateway', 'orders', 'partners']],
  ['slow', ['gateway', 'partners']],
] as const)('every %s trace is kept whole', async (kind, services) => {
  await expect
    .poll(async () => (await spanIds(jaeger, traces[kind])).every((ids) => ids.length > 0))
    .toBe(true);
  // The inspector's copy is taken before sampling.
  expect(await spanIds(jaeger, traces[kind])).toEqual(await spanIds(stack.urls.inspector, traces[kind]));
  for (const id of traces[kind])
    expect(servicesOf(await spansOf(jaeger, id))).toEqual(expect.arrayContaining([...services]));
});

test('about a tenth of the rest is kept, each whole', async () => {
  const kept = await keptIn(jaeger);
  // 30 are expected. Chance leaves these bounds less than once in a million runs.
  expect(kept.length).toBeGreaterThan(7);
  expect(kept.length).toBeLessThan(60);
  expect(await keptIn(stack.urls.inspector)).toEqual(expect.arrayContaining(kept));
});

test('span metrics count the dropped traces too', async () => {
  const query =
    'sum(traces_span_metrics_calls_total{service="gateway", span_name="GET /world/leaderboard", span_kind="SPAN_KIND_SERVER"})';
  await expect
    .poll(() => prometheusAt(stack.backendUrls.prometheus!).now(query))
    .toEqual([{ metric: {}, value: HEALTHY }]);
});

test('a vendor gets the kept traces, and logs and metrics', async () => {
  await expect.poll(() => spanIds(vendorUrl, traces.failed)).toEqual(await spanIds(jaeger, traces.failed));
  expect(await keptIn(vendorUrl)).toEqual(await keptIn(jaeger));
  await waitFor('logs and metrics at the vendor', async () => {
    const { received } = await json<any>(`${vendorUrl}/api/stats`);
    return received.logs > 0 && received.metricPoints > 0;
  });
});
