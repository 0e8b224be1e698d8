import { expect, inject } from 'vitest';
import { expectAccessible, open, tabTo, test } from './browser.ts';
import { MadeUpTrace, post } from './traces.ts';

const { inspector } = inject('stack').urls;
const MARKUP = '<img src=x onerror=a()>';

test('the trace view folds repeats, sums the critical path, and is walked by keyboard', async ({ page }) => {
  const trace = new MadeUpTrace();
  const parentSpanId = trace.add('count stock', 0, 1000);
  trace.add('warm the cache', 0, 90, { parentSpanId });
  trace.add('open ledger', 0, 300, { parentSpanId });
  for (let index = 0; index < 500; index++) {
    trace.add('find items', 300 + index, 1, { parentSpanId, attributes: { shelf: `shelf-${index}` } });
  }
  await open(page, `/traces/${trace.id}`);
  await page.getByText('This trace is not here yet').waitFor();
  await trace.send(inspector);

  const rows = page.getByRole('treeitem');
  await page.getByRole('treeitem', { name: /find items × 500/ }).waitFor();
  expect(await rows.count()).toBe(4);
  expect(
    await page.getByRole('list', { name: 'Critical path' }).getByRole('listitem').allInnerTexts(),
  ).toEqual([
    expect.stringMatching(/^find items\s+500 ms[^]*50%/),
    expect.stringMatching(/^open ledger\s+300 ms[^]*30%/),
    expect.stringMatching(/^count stock\s+200 ms[^]*20%/),
  ]);

  const details = page.getByRole('group', { name: 'Selected span' });
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await tabTo(page.getByRole('tree'));
  await press('End', 'ArrowRight', 'ArrowRight', 'ArrowDown');
  await details.getByText('shelf-1', { exact: true }).waitFor();
  await press('ArrowLeft', 'ArrowLeft');
  await expect.poll(() => rows.count()).toBe(4);
  await press('Home', 'ArrowLeft');
  await expect.poll(() => rows.count()).toBe(1);

  await page.getByLabel('Find a span').fill('shelf-321');
  await press('Enter');
  await details.getByText('shelf-321').waitFor();
  await details.getByRole('button', { name: 'Zoom in' }).click();
  expect(await page.locator('.axis').innerText()).toMatch(/^621 ms/);

  const file = await page.request.get(
    (await page.getByRole('link', { name: 'Download' }).getAttribute('href'))!,
  );
  expect((await file.json()).resourceSpans[0].scopeSpans[0].spans).toHaveLength(503);
  expect(await page.getByRole('link', { name: /Jaeger|VictoriaLogs/ }).count()).toBe(0);
});

test('of 10,000 spans that cannot be folded, only those in view are in the page', async ({ page }) => {
  const trace = new MadeUpTrace();
  const root = trace.add('import catalogue', 0, 10_000);
  let parentSpanId = root;
  // The second half is one chain, 5,000 spans deep.
  for (let index = 1; index < 10_000; index++) {
    const deep = index >= 5000;
    const spanId = trace.add(`step ${index}`, index, deep ? 10_000 - index : 1, { parentSpanId });
    if (deep) parentSpanId = spanId;
  }
  await trace.send(inspector);
  await open(page, `/traces/${trace.id}`);
  await page.getByText('10,000 spans').first().waitFor();

  const tree = page.getByRole('tree');
  await tree.evaluate((element) => element.scrollTo(0, element.scrollHeight / 4));
  await page.getByRole('treeitem', { name: /step 2505\b/ }).waitFor();
  expect(await page.getByRole('treeitem').count()).toBeLessThan(80);
  await tree.press('End');
  await page.getByRole('treeitem', { name: /step 9999/, selected: true }).waitFor();
  expect(await page.getByRole('treeitem').count()).toBeLessThan(80);
});

test('markup in a span, a log line and an error stays text, in the live list and the trace view', async ({
  page,
}) => {
  const trace = new MadeUpTrace();
  await open(page, '/traces');
  await page.getByLabel('Search').fill(trace.id);
  await page.getByText('No trace matches').waitFor();

  const spanId = trace.add(`span ${MARKUP}`, 0, 5, {
    status: 'error',
    statusMessage: `failure ${MARKUP}`,
    attributes: { [`key ${MARKUP}`]: `value ${MARKUP}` },
  });
  const line = {
    traceId: trace.id,
    spanId,
    timeUnixNano: `${trace.startMs}000000`,
    body: { stringValue: `line ${MARKUP}` },
  };
  await post(`${inspector}/v1/logs`, { resourceLogs: [{ scopeLogs: [{ logRecords: [line] }] }] });
  await trace.send(inspector);
  const link = page.getByRole('link', { name: `span ${MARKUP}` });
  await link.waitFor();
  expect(page.url()).toContain(`?text=${trace.id}`);
  expect(await page.locator('img[src="x"]').count()).toBe(0);
  await expectAccessible(page);

  await link.click();
  await page.getByRole('region', { name: 'Errors' }).getByText(`failure ${MARKUP}`).waitFor();
  const logs = page.getByRole('region', { name: 'Logs' });
  await logs.getByText(`line ${MARKUP}`).waitFor();
  await logs.getByRole('button', { name: 'Show the span' }).click();
  await page.getByRole('treeitem', { name: `span ${MARKUP}`, selected: true }).waitFor();
  await page.getByRole('group', { name: 'Selected span' }).getByText(`value ${MARKUP}`).waitFor();
  expect(await page.locator('img[src="x"]').count()).toBe(0);
  await expectAccessible(page);
});

test('the workshop pages leave no traces of their own', async ({ page }) => {
  const sinceMs = Date.now();
  for (const path of ['/labs', '/alerts', '/traces']) await open(page, path);
  // Spans leave web in order, so once this later one is listed, any of theirs would be too.
  await page.request.get('/shop');
  const names = async () => {
    const { traces } = await (await fetch(`${inspector}/api/traces?service=web&sinceMs=${sinceMs}`)).json();
    return traces.map(({ name }: { name: string }) => name);
  };
  await expect.poll(names).toEqual(['GET /shop']);
});

test('an alert shows while it fires, and then as resolved', async ({ page }) => {
  const alert = {
    labels: { alertname: `ShelvesEmpty${Date.now()}`, severity: 'page' },
    annotations: { summary: MARKUP, runbook_url: 'javascript:a()' },
    startsAt: new Date().toISOString(),
  };
  await post(`${inspector}/api/alerts`, { alerts: [{ ...alert, status: 'firing' }] });
  await open(page, '/alerts');
  const card = page.getByRole('listitem').filter({ hasText: alert.labels.alertname });
  await card.getByText('firing').waitFor();
  expect(await card.innerText()).toContain(MARKUP);
  expect(await card.locator('a, img').count()).toBe(0);
  await post(`${inspector}/api/alerts`, {
    alerts: [{ ...alert, status: 'resolved', endsAt: new Date().toISOString() }],
  });
  await expectAccessible(page);
  await card.getByText('resolved').waitFor();
});
