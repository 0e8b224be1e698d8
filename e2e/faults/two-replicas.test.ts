import { once } from 'node:events';
import { startStack, waitFor, type Stack } from '@spanlab/stack';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { clientOf } from '../api/client.js';
import { receiveMetrics, type MetricsReceiver } from './metrics-receiver.js';
import { expectOrdersToSurvive, QUICK_RETRIES } from './orders-under-fire.js';
import { bodyOf, buy, send, SERVICES, signUp, SMALL_SEED } from './shop.js';

const LIMIT = 20;

let stack: Stack;
let receiver: MetricsReceiver;
let gateways: string[];

beforeAll(async () => {
  receiver = await receiveMetrics();
  stack = await startStack({
    freePorts: true,
    apps: SERVICES,
    replicas: { gateway: 2, orders: 2, leaderboard: 2 },
    seed: SMALL_SEED,
    env: { ...QUICK_RETRIES, ...receiver.env, RATE_LIMIT_FREE: String(LIMIT) },
  });
  gateways = [stack.replicaUrls.gateway!, stack.replicaUrls['gateway-2']!];
  return () => stack.stop().finally(receiver.close);
});

describe('with two replicas each of gateway, orders and leaderboard', () => {
  it(
    'stores and delivers each of 1,000 orders once while replicas and databases are killed',
    { timeout: 400_000 },
    async () => {
      await expectOrdersToSurvive(stack, ['mongo', 'leaderboard', 'orders-2', 'postgres', 'gateway']);
    },
  );

  // After the test above, so gateway-2 has had to find its way back to a PostgreSQL that was killed.
  it('announces each delivery once to the clients of every gateway', async () => {
    const player = await signUp(stack);
    const heard = await Promise.all(
      gateways.map(async (url) => {
        const messages: any[] = [];
        const socket = new WebSocket(`${url.replace('http', 'ws')}/live`);
        onTestFinished(() => socket.close());
        socket.addEventListener('message', ({ data }) => messages.push(JSON.parse(data)));
        await once(socket, 'open');
        return () =>
          messages
            .filter(({ username }) => username === player.username)
            .map(({ productName }) => productName);
      }),
    );

    const bought: string[] = [];
    for (const productId of [2, 3, 4]) {
      bought.push((await bodyOf(buy(stack, player, productId))).productName);
      for (const products of heard) await expect.poll(products).toEqual(bought);
    }
  });

  it('counts a player against one limit, whichever gateway answers', async () => {
    // The limit is for each minute, so a burst that crosses into the next one is made again.
    const statuses = await waitFor('a burst within one minute', async () => {
      const { token } = await signUp(stack);
      const minute = new Date().getMinutes();
      const answers = await Promise.all(
        Array.from({ length: 2 * LIMIT }, (_, index) =>
          send(`${gateways[index % 2]}/sessions/current`, { authorization: `Bearer ${token}` }),
        ),
      );
      return minute === new Date().getMinutes() && answers.map(({ status }) => status);
    });
    expect(statuses.sort()).toEqual([...Array(LIMIT).fill(200), ...Array(LIMIT).fill(429)]);
  });

  it('ends a token on every gateway as soon as one has taken a new password', async () => {
    const { id, token } = await signUp(stack);
    const clients = gateways.map((url) => clientOf(url, { authorization: `Bearer ${token}` }));
    const statuses = () =>
      Promise.all([...clients, ...clients].map(async (call) => (await call('GET', '/orders')).status));
    expect(await statuses()).toEqual([200, 200, 200, 200]);
    await clients[0]!('PATCH', `/users/${id}`, { password: 'correct horse' });
    expect(await statuses()).toEqual([401, 401, 401, 401]);
  });

  it.each(['gateway', 'orders', 'leaderboard'] as const)(
    'gives each replica of %s its own series',
    async (app) => {
      const replicas = [app, `${app}-2`] as const;
      const path = app === 'leaderboard' ? '/world/leaderboard' : '/products';
      for (const name of replicas) await bodyOf(send(stack.replicaUrls[name] + path));

      const instances = () =>
        replicas.map((name) => receiver.instanceOf(stack.pids[name]!, 'http.server.request.duration'));
      await expect.poll(instances).toEqual([expect.any(String), expect.any(String)]);
      expect(new Set(instances()).size).toBe(2);
    },
  );
});
