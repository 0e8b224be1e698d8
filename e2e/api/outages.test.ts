import { Client as PostgresClient } from '@spanlab/service/postgres';
import { startStack, type Stack } from '@spanlab/stack';
import pg from 'pg';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { clientOf, expectProblem, healthChecks, newPlayer, type Answer, type Client } from './client.js';

let stack: Stack;
let gateway: Client;

beforeAll(async () => {
  stack = await startStack({
    freePorts: true,
    apps: ['gateway', 'orders', 'leaderboard', 'partners', 'inspector'],
    seed: { players: 5, items: 20 },
    env: { JOB_RETRIES: '1', UPSTREAM_TIMEOUT_MS: '4000' },
  });
  gateway = clientOf(stack.urls.gateway);
});
afterAll(() => stack?.stop());

function expectDown(answer: Answer, service: string) {
  expectProblem(answer, 503);
  expect(answer.body.service).toBe(service);
}

test('failing partners open the breaker, store no order, and are used again once they recover', async () => {
  const partners = clientOf(stack.urls.partners);
  const { call, buy } = await newPlayer(stack);
  await partners('POST', '/drill', { mode: 'fail', seconds: 600 });
  for (const variant of ['broken', 'fixed'])
    expectDown(await buy({ productId: 2 }, 'key', `?variant=${variant}`), 'partners');
  expect((await call('GET', '/orders')).body.total).toBe(0);
  for (let tries = 0; tries < 5; tries++) expectDown(await gateway('GET', '/quotes'), 'partners');

  await partners('DELETE', '/drill');
  const refusedCalls = async () => {
    await gateway('GET', '/quotes');
    const { metrics } = (
      await clientOf(stack.urls.inspector)('GET', '/api/metrics?service=gateway&name=partner.calls')
    ).body;
    return metrics.find((series: any) => series.attributes.outcome === 'refused')?.value;
  };
  await expect.poll(refusedCalls, { interval: 500 }).toBeGreaterThan(0);
  await expect.poll(async () => (await gateway('GET', '/quotes')).status).toBe(200);
  expect((await buy({ productId: 2 }, 'key')).status).toBe(201);
});

test('a service that hangs is a 503 that names it', async () => {
  await stack.kill('leaderboard', 'SIGSTOP');
  const answer = await gateway('GET', '/world/leaderboard').finally(() =>
    stack.kill('leaderboard', 'SIGCONT'),
  );
  expectDown(answer, 'leaderboard');
});

test('without the leaderboard, an order is taken, becomes a dead letter, and is delivered by a redrive', async () => {
  const { id, call, buy } = await newPlayer(stack);
  await stack.kill('leaderboard');
  expectDown(await gateway('GET', '/world/leaderboard'), 'leaderboard');
  expect((await gateway('GET', '/health/ready')).body).toMatchObject({ status: 503, service: 'leaderboard' });
  await expect
    .poll(() => healthChecks(stack, 'gateway'), { interval: 500 })
    .toEqual({ postgresql: 1, orders: 1, leaderboard: 0 });

  const order = (await buy({ productId: 2 })).body;
  const status = async () => (await call('GET', `/orders/${order.id}`)).body.status;
  await expect.poll(status).toBe('failed');

  await stack.restart('leaderboard');
  const redrive = async () =>
    (await clientOf(stack.urls.orders)('POST', '/dead-letters/redrive')).body.redriven;
  await expect.poll(redrive).toBeGreaterThan(0);
  await expect.poll(status).toBe('delivered');
  expect((await gateway('GET', `/world/players/${id}`)).body.items).toBe(1);
});

test('a connection that is lost while it is out of its pool fails its query, not the process', async () => {
  const pool = new pg.Pool({ connectionString: stack.databaseUrl, Client: PostgresClient });
  const held = await pool.connect();
  const ended = new Promise((resolve) => held.once('end', resolve));
  const [{ pid }] = (await held.query('SELECT pg_backend_pid() AS pid')).rows;
  await pool.query('SELECT pg_terminate_backend($1)', [pid]);
  // An unheard `error` event would now fail the run as an uncaught exception.
  await ended;
  await expect(held.query('SELECT 1')).rejects.toThrow('not queryable');
  held.release(true);
  await pool.end();
});

test('without PostgreSQL, orders is a 503 and the leaderboard still works', async () => {
  const { call, buy } = await newPlayer(stack, { limited: true });
  await stack.kill('postgres');
  expectDown(await call('GET', '/orders'), 'postgresql');
  expectDown(await buy({ productId: 2 }), 'postgresql');
  expect((await gateway('GET', '/world/leaderboard')).status).toBe(200);

  await stack.restart('postgres');
  await expect.poll(async () => (await call('GET', '/orders')).status, { interval: 1000 }).toBe(200);
});
