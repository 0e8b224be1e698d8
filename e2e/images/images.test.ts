import { randomBytes } from 'node:crypto';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { repoRoot } from '@spanlab/stack';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { buyAndAwaitDelivery } from '../../infra/smoke/marketplace.ts';
import { composeOnLoopback } from './containers.ts';
import { replayDockerfile, type Image } from './replay.ts';

// Outside the checkout, so that Node finds no node_modules above an image.
const root = mkdtempSync(join(tmpdir(), 'spanlab-images-'));
let images: Map<string, Image>;
let compose: Awaited<ReturnType<typeof composeOnLoopback>>;

beforeAll(async () => {
  images = await replayDockerfile(root);
  compose = await composeOnLoopback(root, images, {
    SEED_PLAYERS: '40',
    SEED_ITEMS: '400',
    TRAFFIC_PER_MINUTE: '30',
  });
  await Promise.all(compose.built.map(compose.up));
}, 1_800_000);

afterAll(async () => {
  await compose?.down();
  rmSync(root, { recursive: true, force: true });
}, 600_000);

const get = (service: string, path: string) => fetch(compose.url(service) + path);
const json = async (service: string, path: string): Promise<any> => (await get(service, path)).json();

test.each(['web', 'services', 'workshop'])('the %s image is not root and has no build tools', (name) => {
  const { user, dir } = images.get(name)!;
  expect(user).toBe('node');
  expect(['turbo', 'vitest', 'eslint'].filter((tool) => existsSync(join(dir, 'node_modules', tool)))).toEqual(
    [],
  );
});

test('the Dockerfile names the Node and the turbo that the checkout uses', () => {
  const dockerfile = readFileSync(join(repoRoot, 'infra/Dockerfile'), 'utf8');
  const { packages } = JSON.parse(readFileSync(join(repoRoot, 'package-lock.json'), 'utf8'));
  expect(dockerfile).toContain(`FROM node:${packages['node_modules/node'].version}-`);
  expect(dockerfile).toContain(`turbo@${packages['node_modules/turbo'].version} `);
});

test('empty databases are migrated and seeded, and a purchase is delivered in one trace', async () => {
  const traceId = await buyAndAwaitDelivery(compose.url('gateway'));
  await expect
    .poll(async () => (await json('inspector', `/api/traces/${traceId}`)).summary?.services.toSorted())
    .toEqual(['gateway', 'leaderboard', 'orders', 'partners']);
});

test('web renders players, serves its static files and sends spans', async () => {
  const { players } = await json('gateway', '/world/leaderboard?limit=1');
  const page = await (await get('web', '/leaderboard')).text();
  expect(page).toContain(players[0].username);
  expect((await get('web', /\/_next\/static\/[^"]+\.js/.exec(page)![0])).status).toBe(200);
  await expect.poll(async () => (await json('inspector', '/api/traces?service=web')).traces).not.toEqual([]);
});

test("the lab server has every lab's source, and runs one that needs a second copy of a service", async () => {
  const { labs } = await json('workshop', '/labs');
  expect(labs).not.toEqual([]);
  for (const { id } of labs)
    expect((await json('workshop', `/labs/${id}`)).sources.broken.text).toContain('\n');

  const { runId }: any = await (
    await fetch(`${compose.url('workshop')}/labs/late-init/runs`, { method: 'POST' })
  ).json();
  const run = () => json('workshop', `/runs/${runId}`);
  await expect
    .poll(async () => (await run()).state, { timeout: 280_000, interval: 500 })
    .toMatch(/done|failed/);
  expect(await run()).toMatchObject({ state: 'done', result: { holds: true } });
}, 300_000);

test('the preloads put the broken sides into a service and into web', async () => {
  async function partnerCalls(service: string, path: string, count: number) {
    const traceId = randomBytes(16).toString('hex');
    const headers = { traceparent: `00-${traceId}-${'1'.repeat(16)}-01` };
    await (await fetch(compose.url(service) + path, { headers })).text();
    const calls = async () =>
      ((await json('inspector', `/api/traces/${traceId}`)).spans ?? []).filter(
        (span: any) => span.service === 'partners' && span.kind === 'server',
      );
    await expect.poll(calls).toHaveLength(count);
    return calls();
  }
  // The broken page checks its image twice.
  await partnerCalls('web', '/items/3?variant=broken&lab=slow-ttfb', 4);

  const quotes = await partnerCalls('gateway', '/quotes?variant=broken&lab=waterfall', 9);
  const starts = (route: string) =>
    quotes.filter(({ name }: any) => name.includes(route)).map(({ startMs }: any) => startMs);
  expect(Math.min(...starts('/fees')) - Math.max(...starts('/prices'))).toBeGreaterThan(95);
});

test('the traffic generator plays journeys, and none fails', async () => {
  const traffic = (await compose.up('traffic'))!;
  await expect
    .poll(async () => (await json('inspector', '/api/traces?route=/products/:id')).traces.length)
    .toBeGreaterThan(2);
  expect(await traffic.stop()).toEqual({ code: 0, signal: null });
  expect(traffic.output().trim().split('\n')).toEqual([
    'traffic: 30 journeys a minute for 480 minutes',
    expect.stringMatching(/^traffic: \d+ journeys, \d+ requests/),
  ]);
});
