import { randomBytes } from 'node:crypto';
import { expect, inject } from 'vitest';
import { buyAndAwaitDelivery } from '../../infra/smoke/marketplace.ts';
import { expectAccessible, open, test } from './browser.ts';
import { MadeUpTrace, post } from './traces.ts';

const { gateway, inspector } = inject('stack').urls;
const MARKUP = '<img src=x onerror=alert(1)>';
const uniqueWord = () => `w${randomBytes(4).toString('hex').replace(/\d/g, 'x')}`;

test('/metrics charts a route and any metric, and a point leads to its traces', async ({ page }) => {
  await buyAndAwaitDelivery(gateway);
  await open(page, '/metrics');
  await page.getByRole('table', { name: 'Services' }).getByRole('button', { name: 'gateway' }).click();
  await page.getByRole('table', { name: 'Routes' }).getByRole('button', { name: 'POST /orders' }).click();
  await page.getByRole('combobox', { name: 'Metric' }).selectOption('http.server.request.duration');
  await page.getByRole('figure', { name: 'http.server.request.duration, mean' }).locator('canvas').waitFor();
  await expectAccessible(page);

  await page.getByRole('figure', { name: 'Latency' }).getByRole('link').click();
  await page.waitForURL(/\/traces\?.*route=%2Forders.*fromMs=\d+&toMs=\d+/);
  await page.locator('a[href^="/traces/"]').first().waitFor();
});

test('/logs is live, and searches by text, level and trace', async ({ page }) => {
  const word = uniqueWord();
  await open(page, `/logs?text=${word}`);
  await page.getByText('No line matches').waitFor();

  const traceId = randomBytes(16).toString('hex');
  const timeUnixNano = `${Date.now()}000000`;
  const logRecords = [
    { timeUnixNano, severityNumber: 9, body: { stringValue: `${word} ${MARKUP}` }, traceId },
    { timeUnixNano, severityNumber: 17, body: { stringValue: `${word} failed` } },
  ];
  await post(`${inspector}/v1/logs`, { resourceLogs: [{ scopeLogs: [{ logRecords }] }] });
  const lines = () => page.getByRole('list', { name: 'Log lines' }).getByRole('listitem').allInnerTexts();
  await expect.poll(lines).toHaveLength(2);
  await expectAccessible(page);

  await page.getByRole('combobox', { name: 'Level' }).selectOption('error');
  await expect.poll(lines).toEqual([expect.stringContaining('failed')]);
  await page.getByRole('combobox', { name: 'Level' }).selectOption('');
  await page.getByRole('searchbox', { name: 'Trace' }).fill(traceId.slice(0, 8));
  await expect.poll(lines).toEqual([expect.stringContaining(MARKUP)]);
});

test('/errors groups by cause, and shows all the errors of a trace together', async ({ page }) => {
  const word = uniqueWord();
  const traces = [new MadeUpTrace(), new MadeUpTrace()];
  for (const [shelf, trace] of traces.entries()) {
    const parentSpanId = trace.add('pick order', 0, 9, { status: 'error', statusMessage: 'not picked' });
    const statusMessage = `${word} ${MARKUP} on shelf ${shelf}`;
    trace.add('count stock', 1, 5, { parentSpanId, status: 'error', statusMessage });
    await trace.send(inspector);
  }
  await open(page, `/errors?text=${word}`);
  const cause = page.getByRole('list', { name: 'Causes' }).locator('summary');
  await expect.poll(() => cause.allInnerTexts()).toEqual([expect.stringMatching(/^2×[^]*<img src=x/)]);
  await cause.click();
  const shown = page.getByRole('list', { name: 'Its traces' });
  expect(await shown.innerText()).toMatch(/Cause: count stock[^]*pick order · not picked/);
  for (const { id } of traces) await shown.locator(`a[href="/traces/${id}"]`).waitFor();
  await expectAccessible(page);
});

test("/map draws a purchase's services and databases", async ({ page }) => {
  await buyAndAwaitDelivery(gateway);
  await open(page, '/map');
  const calls = () => page.getByRole('table', { name: 'Calls' }).getByRole('link').allInnerTexts();
  await expect
    .poll(calls)
    .toEqual(expect.arrayContaining(['gateway → orders', 'orders → postgresql', 'leaderboard → mongodb']));
  await expectAccessible(page);
  await page
    .getByRole('group', { name: 'Services and their calls' })
    .getByRole('link', { name: 'orders' })
    .click();
  await page.waitForURL('**/metrics?service=orders');
});
