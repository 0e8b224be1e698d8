import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { repoRoot, runChild } from '@spanlab/stack';
import { findProgram, startBackends, type Backends } from '@spanlab/stack/backends';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { call } from '../../infra/smoke/requests.ts';

describe('the examples', () => {
  const cwd = join(repoRoot, 'infra/alertmanager/examples');
  const amtool = async (...args: string[]) =>
    (await runChild({ name: 'amtool', command: await findProgram('amtool'), args, cwd })).trim();

  test.each([
    ['email', 'email,inspector', 'email,inspector'],
    ['slack', 'slack,inspector', 'slack,inspector'],
    ['pagerduty', 'pagerduty,inspector', 'inspector'],
  ])('%s is valid, and sends a page to %s and a ticket to %s', async (name, page, ticket) => {
    const route = (severity: string) =>
      amtool('config', 'routes', 'test', `--config.file=${name}.yml`, `severity=${severity}`);
    expect(await amtool('check-config', `${name}.yml`)).toMatch(/SUCCESS[^]* 3 inhibit rules/);
    const lastLines = [await route('page'), await route('ticket')].map((output) => output.split('\n').at(-1));
    expect(lastLines).toEqual([page, ticket]);
  });
});

describe('the mounted settings', () => {
  const dir = mkdtempSync(join(tmpdir(), 'spanlab-alerts-'));
  const deliveries: string[][] = [];
  const webhook = createServer(async (request, response) => {
    const { alerts }: any = await json(request);
    deliveries.push(alerts.map(({ labels }: any) => `${labels.alertname} ${labels.service}`).sort());
    response.end();
  });
  let backends: Backends;

  beforeAll(async () => {
    await once(webhook.listen(0, '127.0.0.1'), 'listening');
    const inspectorUrl = `http://127.0.0.1:${(webhook.address() as AddressInfo).port}`;
    backends = await startBackends({ dir, inspectorUrl, freePorts: true });
    // Only this test is to raise alerts.
    await backends.services.get('prometheus')!.stop();
  });

  afterAll(async () => {
    await backends?.stop();
    webhook.close();
    rmSync(dir, { recursive: true, force: true });
  });

  async function raise(...alerts: string[]) {
    const toAlert = ([alertname, service]: string[]) => ({ labels: { alertname, service } });
    await call(
      `${backends.urls.alertmanager}/api/v2/alerts`,
      alerts.map((alert) => toAlert(alert.split(' '))),
    );
  }

  async function inhibited() {
    const alerts: any[] = await (
      await call(`${backends.urls.alertmanager}/api/v2/alerts?active=false`)
    ).json();
    return alerts.map(({ labels }) => `${labels.alertname} ${labels.service}`).sort();
  }

  test('alerts of one name arrive as one message, without those that a cause explains', async () => {
    await raise('ServiceDown orders', 'ErrorBudgetFastBurn gateway');
    await raise(
      'HighErrorRate orders',
      'HighErrorRate gateway',
      'HighErrorRate web',
      'ErrorBudgetSlowBurn gateway',
    );
    await expect
      .poll(() => deliveries.toSorted())
      .toEqual([
        ['ErrorBudgetFastBurn gateway'],
        ['HighErrorRate gateway', 'HighErrorRate web'],
        ['ServiceDown orders'],
      ]);
    expect(await inhibited()).toEqual(['ErrorBudgetSlowBurn gateway', 'HighErrorRate orders']);

    await raise('CollectorDown jaeger');
    await expect.poll(inhibited).toContain('ServiceDown orders');
  });
});
