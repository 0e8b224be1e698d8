import { startStack, type Stack } from '@spanlab/stack';
import { afterAll, beforeAll, expect } from 'vitest';
import { expectAccessible, open, test as base } from './browser.ts';
import { MadeUpTrace } from './traces.ts';

// The pages only link to these, so nothing needs to answer.
const env = {
  JAEGER_UI_URL: 'http://127.0.0.1:16686/',
  LOGS_UI_URL: 'http://127.0.0.1:9428',
  GRAFANA_URL: 'http://127.0.0.1:3030',
  PROMETHEUS_UI_URL: 'http://127.0.0.1:9090',
};

let stack: Stack;
beforeAll(async () => {
  const apps = ['web', 'gateway', 'orders', 'leaderboard', 'inspector'] as const;
  stack = await startStack({ freePorts: true, apps, seed: { players: 5, items: 20 }, env });
});
afterAll(() => stack?.stop());

// eslint-disable-next-line no-empty-pattern
const test = base.extend<{ web: string }>({ web: async ({}, use) => use(stack.urls.web) });

test('a trace links to Jaeger and to its logs when their addresses are set', async ({ page }) => {
  const trace = new MadeUpTrace();
  trace.add('count stock', 0, 5);
  await trace.send(stack.urls.inspector);
  const address = (name: string) => page.getByRole('link', { name }).getAttribute('href');

  await open(page, `/traces/${trace.id}`);
  expect(await address('Open in Jaeger')).toBe(`http://127.0.0.1:16686/trace/${trace.id}`);
  expect(await address('Logs in VictoriaLogs')).toContain(
    `${env.LOGS_UI_URL}/select/vmui/#/?query=trace_id%3A${trace.id}&`,
  );
  await open(page, '/alerts');
  expect(await address('Grafana')).toBe(env.GRAFANA_URL);

  for (const [path, name, start] of [
    ['/metrics', 'Grafana', env.GRAFANA_URL],
    ['/metrics', 'Prometheus', env.PROMETHEUS_UI_URL],
    ['/logs', 'VictoriaLogs', env.LOGS_UI_URL],
    ['/errors', 'Jaeger', env.JAEGER_UI_URL],
    ['/map', 'Jaeger', env.JAEGER_UI_URL],
  ] as const) {
    await open(page, path);
    expect(await address(name), path).toContain(start);
  }
});

test('a page names the service that is down, and recovers with it', async ({ page, consoleErrors }) => {
  const notice = (text: RegExp) => page.getByRole('alert').filter({ hasText: text });
  const expectNotice = async (path: string, text: RegExp) => {
    await open(page, path);
    await expect.poll(() => page.locator('main').innerText(), { message: path }).toMatch(text);
    await notice(text).waitFor();
  };
  await stack.kill('leaderboard');
  await expectNotice('/leaderboard', /leaderboard service/);
  await expectAccessible(page);
  await expectNotice('/items/1', /The partners service is down/);
  await stack.kill('orders');
  await expectNotice('/players', /orders service/);
  await expectNotice('/labs', /The workshop service is down/);
  await stack.kill('gateway');
  await expectNotice('/items/1', /The gateway service is down/);
  await stack.kill('inspector');
  for (const path of ['/metrics', '/logs', '/errors', '/map', '/traces'])
    await expectNotice(path, /The inspector service is down/);
  await stack.restart('inspector');
  await notice(/inspector/).waitFor({ state: 'detached' });

  // Chromium itself reports each answer of 503. Anything else stays, and fails the test.
  const others = consoleErrors.splice(0).filter((error) => !/status of 50[23]/.test(error));
  consoleErrors.push(...others);
});
