import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  repoRoot,
  resetStack,
  startMongo,
  startPostgres,
  startServer,
  startStack,
  type Stack,
} from '@spanlab/stack';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { clientOf, expectProblem } from '../api/client.ts';
import {
  dumpMongo,
  query,
  readStored,
  restoreMongo,
  restorePostgres,
  SESSION_SECRET,
} from './released-data/dumps.ts';
import type { Answers } from './released-data/story.ts';

// One story, in order. released-data/make.ts had commit f034feb store what it opens.
const { madeAt, accounts, reads }: Answers = JSON.parse(readStored('answers.json'));
const TABLES = ['"User"', '"Product"', '"Order"', `pgboss.job WHERE state < 'completed'`];

const dir = mkdtempSync(join(tmpdir(), 'spanlab-released-'));
const running: { stop(): Promise<unknown> }[] = [];
let stack: Stack;
let before: unknown[][];

const rowsAt = (url: string) =>
  Promise.all(TABLES.map((table) => query(url, `SELECT * FROM ${table} ORDER BY id`)));
const as = (role?: string) =>
  clientOf(stack.urls.gateway, role ? { authorization: `Bearer ${accounts[role]!.token}` } : {});
const pathOf = (role: string) => `/users/${accounts[role]!.id}`;

beforeAll(async () => {
  chmodSync(dir, 0o755);
  const start = async (database: typeof startPostgres) => {
    const server = await database({ dir });
    running.push(server);
    return server.url;
  };
  const [DATABASE_URL, MONGODB_URI] = await Promise.all([start(startPostgres), start(startMongo)]);
  await Promise.all([restorePostgres(DATABASE_URL, madeAt), restoreMongo(MONGODB_URI)]);
  before = await rowsAt(DATABASE_URL);
  stack = await startStack({
    freePorts: true,
    apps: ['gateway', 'orders', 'leaderboard', 'inspector'],
    // Two, so that they race to migrate.
    replicas: { orders: 2 },
    env: { DATABASE_URL, MONGODB_URI, SESSION_SECRET, DELIVERY_WORKER: 'false' },
  });
  running.push(stack);
});

afterAll(async () => {
  for (const server of running.toReversed()) await server.stop();
  await resetStack(dir);
  rmSync(dir, { recursive: true, force: true });
});

test('after every migration, each row, job and document has all that it had', async () => {
  expect(before.map((rows) => rows.length)).toEqual([13, 24, 7, 7]);
  expect(await rowsAt(stack.databaseUrl)).toMatchObject(before);
  expect(await dumpMongo(stack.mongoUri)).toBe(readStored('mongo.ejson').replaceAll('\r\n', '\n'));
});

test("the release's tokens work, and every read answers as the release did", async () => {
  expect(reads.length).toBeGreaterThan(15);
  for (const { path, as: role, body } of reads)
    expect((await as(role)('GET', path)).body, path).toEqual(body);
});

test('every stored name signs in to its own account, look-alikes too', async () => {
  for (const { id, username, password } of Object.values(accounts))
    expect((await as()('POST', '/sessions', { username, password })).body.user?.id, username).toBe(id);
  const [{ username }, { password }] = [accounts.buyer!, accounts.otherForm!];
  expectProblem(await as()('POST', '/sessions', { username, password }), 401);
});

test('an idempotency key that the release took still finds its order', async () => {
  const again = await as('buyer')('POST', '/orders', { productId: 8 }, { 'idempotency-key': 'waiting' });
  expect([again.status, again.body.status]).toEqual([200, 'pending']);
});

test('a worker finishes the waiting, retried and dead jobs, each once', async () => {
  const worker = await startServer({
    name: 'orders, with its worker',
    args: ['apps/orders/dist/main.js'],
    cwd: repoRoot,
    env: { DATABASE_URL: stack.databaseUrl, LEADERBOARD_URL: stack.urls.leaderboard },
  });
  onTestFinished(async () => void (await worker.stop()));
  expect((await clientOf(worker.url)('POST', '/dead-letters/redrive')).body).toEqual({ redriven: 1 });
  await expect
    .poll(() => query(stack.databaseUrl, `SELECT name, output FROM pgboss.job WHERE state < 'completed'`))
    .toEqual([]);

  const { orders } = (await as('buyer')('GET', '/orders')).body;
  expect(orders).toEqual(
    Array(5).fill(expect.objectContaining({ status: 'delivered', receipt: expect.any(String) })),
  );
  const { players } = (await as()('GET', '/world/leaderboard')).body;
  const items = Object.fromEntries(players.map((player: any) => [player.username, player.items]));
  expect(items).toMatchObject({
    [accounts.buyer!.username]: 5,
    [accounts.invisible!.username]: 1,
    'Amber-Badger': 1,
  });
  expect(Object.keys(items).filter((name) => ['leaving-soon', 'AMBER-BADGER'].includes(name))).toEqual([]);
});

test('a stored look-alike can change its account, and its name stays closed to new ones while any twin is left', async () => {
  const { username } = accounts.otherForm!;
  expect((await as('otherForm')('PATCH', pathOf('otherForm'), { username, tier: 'pro' })).status).toBe(200);
  expectProblem(await as('otherForm')('PATCH', pathOf('otherForm'), { username: 'CAFÉ' }), 409, 'username');
  expect((await as('buyer')('PATCH', pathOf('buyer'), { username: 'moved-on' })).status).toBe(200);
  expectProblem(await as()('POST', '/users', { username: 'CAFÉ' }), 409, 'username');
});

test("an open account's stored email is shown to nobody, not even to one who sets its password", async () => {
  const credentials = { username: accounts.open!.username, password: 'anyone could do this' };
  const answers = [
    await as()('POST', '/sessions', { username: credentials.username }),
    await as('open')('GET', '/sessions/current'),
    await as('open')('PATCH', pathOf('open'), { tier: 'pro' }),
    await as('open')('PATCH', pathOf('open'), { password: credentials.password }),
    await as()('POST', '/sessions', credentials),
  ];
  expect(answers.map(({ body }) => (body.user ?? body).email)).toEqual(Array(5).fill(null));
});

test("a seeded player that got a password is still its owner's, and a new one ends the release's token", async () => {
  expectProblem(await as('seeded')('DELETE', pathOf('seeded')), 403, 'id');
  expect((await as('claimed')('PATCH', pathOf('claimed'), { password: 'a better one' })).status).toBe(200);
  expectProblem(await as('claimed')('GET', '/orders'), 401);
});
