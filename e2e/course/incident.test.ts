import pg from 'pg';
import { expect, inject } from 'vitest';
import { expectAccessible, hydrated, open, test } from '../browser/browser.ts';
import { ownLabServer } from './lab-server.ts';

const timeout = 400_000;

test('an attendee solves an incident from the pages alone', { timeout }, async ({ page, browser, web }) => {
  const presenter = await browser.newPage({ baseURL: web });
  await open(presenter, '/incident');
  await presenter.getByRole('switch', { name: 'Presenter view' }).check();
  await presenter.getByLabel('Fault').selectOption('blocked-event-loop');
  await presenter.getByRole('button', { name: 'Start an incident' }).click();

  const seen: Promise<string>[] = [];
  page.on('response', (response) => {
    if (!response.url().includes('/_next/')) seen.push(response.text().catch(() => ''));
  });
  await open(page, '/incident');
  const banner = page.getByRole('region', { name: 'The incident' });
  await banner.getByText('Every few seconds the shop hesitates').waitFor({ timeout });
  await expectAccessible(page);
  const tab = async (name: string) => {
    await banner.getByRole('link', { name }).click();
    await banner.locator('[aria-current]', { hasText: name }).waitFor();
    await hydrated(page);
  };

  await tab('Metrics');
  await page.getByRole('table', { name: 'Services' }).getByText('orders').waitFor();
  await tab('Logs');
  await page.getByLabel('Search').fill('scryptSync');
  await page.waitForURL(/text=scryptSync/);
  const line = page
    .getByRole('list', { name: 'Log lines, newest first' })
    .getByRole('listitem')
    .filter({ hasText: 'scryptSync' })
    .first();
  const service = /gateway|orders|leaderboard|partners/.exec(await line.innerText())![0];
  await expectAccessible(page);
  await line.getByRole('link', { name: /^Trace/ }).click();
  await page.waitForURL(/\/incident\/traces\/[\da-f]{32}/);
  await page.getByRole('heading', { level: 1, name: /POST \/(sessions|users|credentials)/ }).waitFor();
  expect(await page.getByRole('list', { name: 'Findings' }).count()).toBe(0);
  const traceUrl = page.url();

  await tab('Answer');
  await page.getByRole('radio', { name: service, exact: true }).check();
  await page.getByRole('radio', { name: /kept for each request/ }).check();
  await page.getByRole('button', { name: 'Give my answer' }).click();
  await page.getByText('The service is right, and the cause is not').waitFor();
  expect((await Promise.all(seen)).join('\n')).not.toMatch(/blocked-event-loop|Every route is slow/);

  await page.getByRole('radio', { name: /Synchronous work/ }).check();
  await page.getByRole('button', { name: 'Give my answer' }).click();
  await page.getByText(/^Right, after \d+:\d\d/).waitFor();
  const answer = page.getByRole('region', { name: 'The answer', exact: true });
  expect(await answer.getByRole('listitem').count()).toBe(3);
  expect(await answer.getByRole('link').last().getAttribute('href')).toBe('/labs/blocked-event-loop');
  await expectAccessible(page);
  // One person's answer spoils nothing for the others.
  await presenter.getByRole('button', { name: 'Give my answer' }).waitFor();

  await presenter.getByRole('button', { name: 'End it for everyone' }).click();
  await presenter.getByRole('region', { name: 'The answer', exact: true }).waitFor();
  await page.goto(traceUrl);
  await page.getByRole('list', { name: 'Findings' }).getByText('blocked-event-loop').first().waitFor();
});

test('an incident is picked at random, ends by itself, and leaves no database', { timeout }, async () => {
  const server = await ownLabServer();
  const { id } = await server.startIncident({ seconds: 10 });
  expect((await server.post('/incident', {})).status).toBe(409);
  const trace = async () =>
    (await server.get('/incident/telemetry/api/traces?route=/users&limit=1')).traces[0];
  await expect.poll(trace).toBeDefined();
  const { spans } = await server.get(`/incident/telemetry/api/traces/${(await trace()).traceId}`);
  const databaseOf = async () =>
    JSON.stringify(
      await server.get('/incident/telemetry/api/metrics/history?name=db.client.operation.duration'),
    ) + JSON.stringify(spans);
  await expect.poll(databaseOf).toMatch(/spanlab_check_\w+/);
  const names = (await databaseOf()).match(/spanlab_check_\w+/g);

  await expect
    .poll(async () => (await server.get('/incident')).incident)
    .toMatchObject({ id, state: 'ended', solution: {} });
  const client = new pg.Client({ connectionString: inject('stack').databaseUrl });
  await client.connect();
  const left = async () =>
    (await client.query('SELECT datname FROM pg_database WHERE datname = ANY($1)', [names])).rows;
  await expect.poll(left).toEqual([]);
  await client.end();
  expect(await trace()).toBeDefined();
});

test('on a shared stack only the presenter starts and ends one, unless they allow it', async () => {
  const [shared, open] = await Promise.all([
    ownLabServer({ SPANLAB_BIND: '0.0.0.0' }),
    ownLabServer({ SPANLAB_BIND: '0.0.0.0', INCIDENTS: 'anyone' }),
  ]);
  const key = { 'x-lab-key': inject('stack').labKey };
  expect(await shared.get('/incident')).toMatchObject({ needsKey: true });
  for (const headers of [{}, { 'x-lab-key': 'a guess' }])
    expect((await shared.post('/incident', {}, headers)).status).toBe(403);
  expect((await shared.post('/incident', {}, key)).status).toBe(202);
  expect((await shared.post('/incident/end', {})).status).toBe(403);
  expect((await shared.get('/incident')).incident.state).toMatch(/starting|running/);
  expect(await (await shared.post('/incident/end', {}, key)).json()).toMatchObject({
    incident: { state: 'ended' },
  });

  expect(await open.get('/incident')).toMatchObject({ needsKey: false });
  for (const body of [{ fault: 'sampling' }, { seconds: 1801 }, { seconds: '60' }, { other: 1 }, []])
    expect((await open.post('/incident', body)).status, JSON.stringify(body)).toBe(400);
  expect((await open.post('/incident', { fault: 'x'.repeat(3000) })).status).toBe(413);
  expect((await fetch(`${open.url}/incident`, { method: 'POST', body: 'fault=waterfall' })).status).toBe(415);
  expect((await open.post('/incident/answers', { id: crypto.randomUUID() })).status).toBe(409);
  expect(await open.get('/incident/telemetry/api/logs')).toMatchObject({ status: 409 });
  expect((await open.post('/incident/telemetry/v1/traces', {})).status).toBe(404);
});
