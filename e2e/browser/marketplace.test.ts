import { randomBytes } from 'node:crypto';
import type { Page } from 'playwright-core';
import { expect, inject } from 'vitest';
import { expectAccessible, hydrated, linkedTraceId, open, tabTo, test } from './browser.ts';
import { hopsTo, mongoQuery, pathTo, wholeTrace } from './traces.ts';

const { inspector } = inject('stack').urls;

const pageTraceId = (page: Page) => linkedTraceId(page.getByRole('link', { name: 'See its trace' }));

async function signUp(page: Page, username: string) {
  await open(page, '/players');
  await page.getByLabel('Name', { exact: true }).fill(username);
  await page.keyboard.press('Enter');
  await page.waitForURL('**/shop');
  await hydrated(page);
}

test('a page view is one trace from the browser to MongoDB, and the page links to it', async ({ page }) => {
  await open(page, '/leaderboard');
  await page.getByText(/This page took [\d.,]+ m?s/).waitFor();
  await wholeTrace(inspector, await pageTraceId(page), (nodes) => {
    expect(nodes.map(({ span }) => span.service)).toContain('web-browser');
    expect(hopsTo(mongoQuery(nodes)).slice(-3)).toEqual(['web', 'gateway', 'leaderboard']);
  });
  await expectAccessible(page);

  await page.getByRole('link', { name: 'See its trace' }).click();
  await page.getByRole('treeitem', { name: /leaderboard find players/ }).waitFor();
  expect(await page.getByRole('list', { name: 'Critical path' }).innerText()).not.toContain('web-browser');
  await expectAccessible(page);
});

test('a purchase by keyboard is one trace through the job to MongoDB', async ({ page }) => {
  await signUp(page, `buyer-${randomBytes(4).toString('hex')}`);
  const buy = page.getByRole('button', { name: /^Buy / }).first();
  await tabTo(buy);
  await page.keyboard.press('Enter');
  const panel = page.getByRole('region', { name: 'Your purchase' });
  await panel.getByText('You enter the leaderboard at #').waitFor();
  expect(await panel.innerText()).toMatch(/Paid \$2\.70 with \$0\.20 tax[^]*Delivered[^]*simulated/);

  const traceId = await linkedTraceId(panel.getByRole('link', { name: 'See the trace of this purchase' }));
  await wholeTrace(inspector, traceId, (nodes) => {
    const write = mongoQuery(
      nodes.filter((node) => pathTo(node).some(({ name }) => name === 'deliver order')),
    );
    expect(hopsTo(write)).toEqual(['web-browser', 'web', 'gateway', 'orders', 'leaderboard']);
    expect(nodes.map(({ span }) => span.attributes['db.system.name'])).toContain('postgresql');
  });
  await expectAccessible(page);

  await page.keyboard.press('Escape');
  await panel.waitFor({ state: 'detached' });
  expect(await buy.evaluate((button) => button === document.activeElement)).toBe(true);
});

test('markup in a user name stays text on every page, and in live updates', async ({ page }) => {
  const username = `<img src=x onerror=a()>${randomBytes(4).toString('hex')}`;
  const expectText = async (where: string) => {
    await page.locator(where).getByText(username).first().waitFor();
    expect(await page.locator('img[src="x"]').count()).toBe(0);
  };
  await signUp(page, username);
  await expectText('header');
  await page.getByRole('button', { name: /^Buy / }).first().click();
  await page.getByRole('link', { name: /You enter the leaderboard/ }).click();
  await expectText('table');

  await page.getByText('Live', { exact: true }).waitFor();
  const row = page.locator('tr[aria-current]');
  const before = await row.innerText();
  await page.request.post('/api/orders', {
    data: { productId: 1 },
    headers: { 'idempotency-key': 'second' },
  });
  await expectText('.ticker');
  await expect.poll(() => row.allInnerTexts()).not.toEqual([before]);

  await open(page, '/');
  await expectText('main');
  await expectAccessible(page);
  await open(page, `/players?${new URLSearchParams({ search: username })}`);
  await expectText('.player-list');
  await expectAccessible(page);
});

test('the broken item page checks its image twice, in one trace of browser, proxy and render', async ({
  page,
}) => {
  const visit = async (variant: string, expectedChecks: number) => {
    await open(page, `/items/2?variant=${variant}&lab=slow-ttfb`);
    const details = await page.locator('[data-item]').getAttribute('data-item');
    const nodes = await wholeTrace(inspector, await pageTraceId(page), (nodes) => {
      const spans = nodes.map(({ span }) => span);
      expect(spans.map(({ service }) => service)).toContain('web-browser');
      expect(spans.map(({ attributes }) => attributes['next.span_type'])).toEqual(
        expect.arrayContaining(['Middleware.execute', 'AppRender.getBodyResult']),
      );
      expect(spans.filter(({ name }) => name === 'GET /images/:id')).toHaveLength(expectedChecks);
      expect(spans.filter(({ name }) => /^GET \/(tags|locales)/.test(name))).toHaveLength(2);
    });
    const callsInProxy = nodes.filter(
      (node) =>
        node.span.service === 'partners' &&
        node.span.kind === 'server' &&
        pathTo(node).some(({ attributes }) => attributes['next.span_type'] === 'Middleware.execute'),
    );
    return { details, callsInProxy: callsInProxy.length };
  };
  const broken = await visit('broken', 2);
  await page.setExtraHTTPHeaders({ 'cache-control': 'no-cache' });
  const cold = await visit('fixed', 1);
  await page.setExtraHTTPHeaders({});
  await page.request.get('/items/2');
  const warm = await visit('fixed', 0);

  expect(broken.callsInProxy).toBe(3);
  expect([cold, warm]).toEqual(Array(2).fill({ details: broken.details, callsInProxy: 0 }));
  await page.getByRole('region', { name: 'This request' }).getByText('simulated delay').waitFor();
  await page.getByRole('button', { name: 'Compare prices' }).click();
  await page.getByText('with the partners’ simulated delay').waitFor();
  expect(await page.locator('.stats dd').allInnerTexts()).toEqual(
    Array(3).fill(expect.stringMatching(/^\$\d/)),
  );
  await expectAccessible(page);
});

test('the variant switch changes one request, and links keep the choice', async ({ page }) => {
  await open(page, '/shop');
  await page.getByRole('link', { name: 'Broken' }).click();
  await page.waitForURL('**/shop?variant=broken');
  expect(await page.getByRole('link', { name: 'Leaderboard' }).getAttribute('href')).toBe(
    '/leaderboard?variant=broken',
  );
  await open(page, '/shop');
  expect(await page.getByRole('link', { name: 'Fixed' }).getAttribute('aria-current')).toBe('true');
});

test('the theme that a visitor picks outlasts the page', async ({ page }) => {
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  await open(page, '/');
  const light = await background();
  await page.getByRole('button', { name: 'Switch light and dark' }).click();
  await open(page, '/labs');
  expect(await background()).not.toBe(light);
});

test('bad input is refused with a problem that names the field', async ({ page: { request } }) => {
  const refusals = [
    [await request.get('/shop?variant=half'), 400, 'variant'],
    [await request.get('/api/leaderboard?page=0'), 400, 'page'],
    [await request.get('/api/workshop/traces/..%2Fstats'), 400, 'id'],
    [await request.get(`/api/workshop/traces?text=${'a'.repeat(257)}`), 400, 'text'],
    [await request.post('/api/orders', { data: { productId: 'one' } }), 400, 'productId'],
    [await request.post('/api/session', { data: { username: 'a'.repeat(5000) } }), 413, 'body'],
    [await request.post('/api/workshop/labs/waterfall/runs', { form: {} }), 415, 'content-type'],
    [await request.post('/api/workshop/labs/waterfall/runs', { data: { requests: 1e6 } }), 400, 'body'],
  ] as const;
  for (const [response, status, field] of refusals) {
    expect(await response.json(), response.url()).toMatchObject({ status, errors: [{ field }] });
    expect(response.status()).toBe(status);
  }
  for (const path of ['/items/9999', '/items/x', '/labs/no-such-lab', '/traces/not-an-id']) {
    expect((await request.get(path)).status(), path).toBe(404);
  }
});

test("the shop's own font draws every product's picture, for a system that has none", async ({ page }) => {
  await open(page, '/shop');
  const pictures = (await page.locator('main').innerText()).match(/\p{Extended_Pictographic}/gu)!;
  expect(pictures.length).toBeGreaterThan(5);
  const blank = await page.evaluate(async (all) => {
    const font = '40px "Noto Emoji"';
    const missing = [];
    for (const picture of all) {
      const faces = await document.fonts.load(font, picture);
      const pen = Object.assign(new OffscreenCanvas(60, 60).getContext('2d')!, { font });
      pen.fillText(picture, 0, 45);
      if (faces.length === 0 || !pen.getImageData(0, 0, 60, 60).data.some(Boolean)) missing.push(picture);
    }
    return missing;
  }, pictures);
  expect(blank).toEqual([]);
});
