import { randomUUID } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, inject, test } from 'vitest';
import { clientOf, expectProblem, newPlayer, uniqueName, type Client } from './client.js';

const stack = inject('stack');
let call: Client;
beforeAll(async () => {
  ({ call } = await newPlayer(stack));
});

test.each([
  ['/world/leaderboard?limit=0', 400, 'limit'],
  ['/world/leaderboard?limit=501', 400, 'limit'],
  ['/world/leaderboard?limit=1&limit=2', 400, 'limit'],
  ['/world/leaderboard?offset=1e3', 400, 'offset'],
  ['/world/leaderboard?variant=other', 400, 'variant'],
  ['/world/players/12', 400, 'id'],
  [`/world/players/${randomUUID()}`, 404, 'id'],
  ['/users?search=%00', 400, 'search'],
  ['/users/%E0%A4%A', 400, 'path'],
  ['/products/two', 400, 'id'],
  ['/products/999', 404, 'id'],
  ['/quotes?productId=-1', 400, 'productId'],
  ['/quotes?productId=25', 404, 'productId'],
  ['/quotes?productId=999999', 404, 'productId'],
  ['/quotes?lab=no-such-lab', 400, 'lab'],
  ['/orders/1', 400, 'id'],
  ['/nowhere', 404, undefined],
])('GET %s is a %i that names %s', async (path, status, field) => {
  expectProblem(await call('GET', path), status, field);
});

test.each([
  ['/users', { username: 'ab' }, 400, 'username'],
  ['/users', { username: 'half\ud800' }, 400, 'username'],
  ['/users', { username: 'valid', email: 'nowhere' }, 400, 'email'],
  ['/users', { username: 'valid', admin: true }, 400, 'admin'],
  ['/users', '{"username":', 400, 'body'],
  ['/users', [], 400, 'body'],
  ['/users', undefined, 400, 'username'],
  ['/sessions', { username: { $ne: null } }, 400, 'username'],
  ['/sessions', { username: { contains: '' } }, 400, 'username'],
  ['/orders', { productId: 1.5 }, 400, 'productId'],
  ['/orders', { productId: 999 }, 404, 'productId'],
  ['/orders', { productId: 2, coupon: 'FREE' }, 400, 'coupon'],
])('POST %s with %j is a %i that names %s', async (path, body, status, field) => {
  expectProblem(await call('POST', path, body, { 'idempotency-key': randomUUID() }), status, field);
});

test('an order needs a key of at most 128 characters', async () => {
  for (const headers of [undefined, { 'idempotency-key': 'k'.repeat(129) }]) {
    expectProblem(await call('POST', '/orders', { productId: 2 }, headers), 400, 'Idempotency-Key');
  }
});

test('a body over 16 kB is refused, also when it arrives compressed', async () => {
  const body = JSON.stringify({ username: 'x'.repeat(20_000) });
  expectProblem(await call('POST', '/users', body), 413, 'body');
  const packed = gzipSync(JSON.stringify({ username: 'x'.repeat(10_000_000) }));
  expectProblem(await call('POST', '/users', packed, { 'content-encoding': 'gzip' }), 413, 'body');
});

test('headers over 16 kB are refused, and baggage just below that does no harm', async () => {
  const withBaggage = (bytes: number) =>
    call('GET', '/users?limit=1', undefined, { baggage: `note=${'x'.repeat(bytes)}` });
  expect((await withBaggage(20_000)).status).toBe(431);
  expect((await withBaggage(15_000)).status).toBe(200);
});

test('operators in a search or a name stay text', async () => {
  const username = `%_\\'"$ne${uniqueName()}`;
  const player = await newPlayer(stack, { username });
  const search = async (text: string) =>
    (await call('GET', `/users?search=${encodeURIComponent(text)}`)).body;
  for (const text of ['%_\\', `'"$ne`, username]) {
    const { users } = await search(text);
    expect(users.map((user: any) => user.username)).toContain(username);
    expect(users.filter((user: any) => !user.username.includes(text))).toEqual([]);
  }
  expect((await search('test%-')).total).toBe(0);
  await player.own(2);
  expect((await call('GET', `/world/players/${player.id}`)).body.username).toBe(username);
});

test.each(['gateway', 'orders', 'leaderboard', 'partners'] as const)(
  '%s is ready and documents its routes',
  async (app) => {
    const client = clientOf(stack.urls[app]);
    expect((await client('GET', '/health/ready')).body).toEqual({ status: 'ready' });
    expect((await client('GET', '/api-docs')).body).toContain('swagger-ui');
    expect(Object.keys((await client('GET', '/api-docs-json')).body.paths).length).toBeGreaterThan(4);
  },
);
