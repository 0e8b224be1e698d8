import { expect, inject, test } from 'vitest';
import { clientOf, expectProblem, newPlayer, uniqueName } from './client.js';

const stack = inject('stack');
const stranger = clientOf(stack.urls.gateway);

test('a player is created, listed, read, changed and deleted', async () => {
  const { id, username, call } = await newPlayer(stack, {
    email: 'player@example.com',
    password: 'correct horse',
  });
  const listed = await stranger('GET', `/users?search=${username.toUpperCase()}`);
  expect(listed.body).toEqual({
    total: 1,
    users: [{ id, username, tier: 'free', hasPassword: true, createdAt: expect.any(String) }],
  });
  expect((await stranger('GET', `/users/${id}`)).body).not.toHaveProperty('email');
  expect((await call('GET', `/users/${id}`)).body.email).toBe('player@example.com');

  const changed = await call('PATCH', `/users/${id}`, { tier: 'pro', email: null });
  expect(changed.body).toMatchObject({ id, username, tier: 'pro', email: null });

  expect((await call('DELETE', `/users/${id}`)).status).toBe(204);
  expectProblem(await stranger('GET', `/users/${id}`), 404, 'id');
  for (const path of ['/sessions/current', '/orders', `/orders/${id}`])
    expectProblem(await call('GET', path), 401);
  expectProblem(await call('POST', '/orders', { productId: 2 }, { 'idempotency-key': 'late' }), 401);
});

test('a rename and a deletion reach the leaderboard', async () => {
  const { id, call, own } = await newPlayer(stack);
  await own(3);
  const username = uniqueName();
  await call('PATCH', `/users/${id}`, { username });
  const standing = () => stranger('GET', `/world/players/${id}`);
  await expect.poll(async () => (await standing()).body).toMatchObject({ username, items: 1 });
  await call('DELETE', `/users/${id}`);
  await expect.poll(async () => (await standing()).status).toBe(404);
});

test('a taken username is a 409, on sign-up and on a rename', async () => {
  const [first, second] = [await newPlayer(stack), await newPlayer(stack)];
  expectProblem(await stranger('POST', '/users', { username: first.username }), 409, 'username');
  expectProblem(
    await second.call('PATCH', `/users/${second.id}`, { username: first.username }),
    409,
    'username',
  );
});

test('a password is needed once it is set, and guesses are limited', async () => {
  const { username } = await newPlayer(stack, { password: 'correct horse' });
  const signIn = (password?: string) => stranger('POST', '/sessions', { username, password });
  expectProblem(await signIn(), 401);
  for (let guess = 0; guess < 9; guess++) expectProblem(await signIn(`wrong ${guess}`), 401);
  expectProblem(await signIn('one too many'), 429);
});

test("no player can see or change another's data", async () => {
  const [owner, other] = [
    await newPlayer(stack, { email: 'owner@example.com', password: 'correct horse' }),
    await newPlayer(stack),
  ];
  const order = (await owner.buy({ productId: 2 }, 'same-key')).body;
  const asOwner = { 'x-player-id': owner.id };

  expectProblem(await other.call('PATCH', `/users/${owner.id}`, { tier: 'pro' }, asOwner), 403, 'id');
  expectProblem(await other.call('DELETE', `/users/${owner.id}`, undefined, asOwner), 403, 'id');
  expectProblem(await other.call('GET', `/orders/${order.id}`, undefined, asOwner), 404, 'id');
  expect((await other.call('GET', '/orders', undefined, asOwner)).body).toEqual({ orders: [], total: 0 });
  expect((await other.call('GET', `/users/${owner.id}`, undefined, asOwner)).body).not.toHaveProperty(
    'email',
  );
  expect((await other.buy({ productId: 2 }, 'same-key')).body).toMatchObject({ userId: other.id });
  expectProblem(await other.buy({ productId: 2, userId: owner.id }), 400, 'userId');
});

test('a missing, altered or unsigned token is a 401', async () => {
  const [{ token }, other] = [await newPlayer(stack), await newPlayer(stack)];
  const [header, , signature] = token.split('.');
  const claims = other.token.split('.')[1];
  const unsigned = Buffer.from('{"alg":"none"}').toString('base64url');
  expectProblem(await stranger('GET', '/orders'), 401);
  for (const forged of [`${header}.${claims}.${signature}`, `${unsigned}.${claims}.`, 'words']) {
    expectProblem(await stranger('GET', '/orders', undefined, { authorization: `Bearer ${forged}` }), 401);
  }
});

test('the free tier is refused after 60 requests, and the pro tier and the lab key are not', async () => {
  const [free, pro] = [
    await newPlayer(stack, { limited: true }),
    await newPlayer(stack, { limited: true, tier: 'pro' }),
  ];
  const burst = async ({ call }: typeof free) => {
    const answers = await Promise.all(Array.from({ length: 65 }, () => call('GET', '/sessions/current')));
    return answers.filter(({ status }) => status === 200).length;
  };
  expect(await burst(free)).toBe(60);
  const refused = await free.call('GET', '/orders', undefined, { 'x-lab-key': 'a guess' });
  expectProblem(refused, 429);
  expect(Number(refused.headers.get('retry-after'))).toBeGreaterThan(0);
  expect((await free.call('GET', '/orders', undefined, { 'x-lab-key': stack.labKey })).status).toBe(200);
  expect(await burst(pro)).toBe(65);
});
