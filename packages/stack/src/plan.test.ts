import { expect, it } from 'vitest';
import { planStack } from './plan.js';
import { freePort } from './processes/ports.js';

async function exposed(options: Parameters<typeof planStack>[0]): Promise<string[]> {
  const { apps } = await planStack({ freePorts: true, ...options });
  return apps
    .filter((app) => [app, ...app.replicas].some(({ host }) => host !== '127.0.0.1'))
    .map(({ app }) => app);
}

it('keeps every app on loopback, and shares only web and the gateway', async () => {
  expect(await exposed({})).toEqual([]);
  expect(await exposed({ share: true })).toEqual(['web', 'gateway']);
});

it('refuses two apps on one port', async () => {
  const port = String(await freePort());
  const env = { SPANLAB_WEB_PORT: port, SPANLAB_ORDERS_PORT: port };
  await expect(planStack({ apps: ['web', 'orders'], env })).rejects.toThrow(
    `web and orders both want port ${port}`,
  );
});

it.each([0, 1.5, 9])('refuses %s replicas', async (gateway) => {
  await expect(planStack({ freePorts: true, replicas: { gateway } })).rejects.toThrow('Choose from 1 to 8');
});
