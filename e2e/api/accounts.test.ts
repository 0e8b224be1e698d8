import { expect, inject, test } from 'vitest';
import { clientOf, expectProblem, newPlayer, uniqueName } from './client.js';

const stack = inject('stack');
const stranger = clientOf(stack.urls.gateway);
const password = 'correct horse';

async function signIn(credentials: object) {
  const { token, user } = (await stranger('POST', '/sessions', credentials)).body;
  return { user, call: clientOf(stack.urls.gateway, { authorization: `Bearer ${token}` }) };
}

test('an account with no password takes no email, until one comes with a password', async () => {
  const username = uniqueName();
  const created = await stranger('POST', '/users', { username, email: 'first@example.com' });
  const { user, call } = await signIn({ username });
  const path = `/users/${user.id}`;
  const answers = [
    created,
    await call('PATCH', path, { email: 'second@example.com' }),
    await call('GET', path),
    await call('GET', '/sessions/current'),
    await call('PATCH', path, { password }),
  ];
  expect([user, ...answers.map(({ body }) => body)].map(({ email }) => email)).toEqual(Array(6).fill(null));

  const other = await newPlayer(stack);
  const claimed = await other.call('PATCH', `/users/${other.id}`, { password, email: 'mine@example.com' });
  expect(claimed.body.email).toBe('mine@example.com');
});

test.each([
  ['a first', undefined],
  ['a new', 'the one before'],
])('%s password ends the older tokens on every route, and no other change does', async (_which, before) => {
  const { id, username, call, buy } = await newPlayer(stack, { password: before });
  const order = (await buy({ productId: 2 }, 'used')).body;
  const path = `/users/${id}`;
  expect((await call('PATCH', path, { tier: 'pro', username: username.toUpperCase() })).status).toBe(200);
  expect((await call('PATCH', path, { password, username })).status).toBe(200);

  for (const read of ['/sessions/current', path, '/orders', `/orders/${order.id}`])
    expectProblem(await call('GET', read, undefined, { 'x-password-version': '1' }), 401);
  for (const key of ['used', 'new']) expectProblem(await buy({ productId: 2 }, key), 401);
  expectProblem(await call('PATCH', path, { password: 'taken back again' }), 401);
  expectProblem(await call('DELETE', path), 401);
  expect((await (await signIn({ username, password })).call('GET', '/orders')).body.total).toBe(1);
});

test('of passwords set at once with one token, only one is taken', async () => {
  const { id, username, call } = await newPlayer(stack);
  const tries = ['first password', 'second password', 'third password'];
  const answers = await Promise.all(tries.map((password) => call('PATCH', `/users/${id}`, { password })));
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 401, 401]);
  const winner = tries[answers.findIndex(({ status }) => status === 200)];
  expect((await signIn({ username, password: winner })).user.id).toBe(id);
});

test("an ended token does not use up its owner's requests", async () => {
  const { id, username, call } = await newPlayer(stack, { limited: true });
  await call('PATCH', `/users/${id}`, { password });
  await Promise.all(Array.from({ length: 60 }, () => call('GET', '/orders')));
  expect((await (await signIn({ username, password })).call('GET', '/orders')).status).toBe(200);
});

test('nobody can lock, rename or delete a seeded player', async () => {
  const { user, call } = await signIn({ username: 'brave-crane' });
  const path = `/users/${user.id}`;
  expectProblem(await call('PATCH', path, { password }), 403, 'password');
  expectProblem(await call('PATCH', path, { username: uniqueName() }), 403, 'username');
  expectProblem(await call('DELETE', path), 403, 'id');
  expect((await call('PATCH', path, { username: user.username, tier: user.tier })).body).toEqual(user);
  expect((await signIn({ username: 'brave-crane' })).user).toEqual(user);
});

test.each([
  'Amber-Badger',
  'ａmber-badger',
  'amber\u200b-badger',
  'amber-badger\u3164',
  'amber-bad\u00adger',
])('%j looks like a seeded name, and is refused on sign-up and on a rename', async (username) => {
  const { id, call } = await newPlayer(stack);
  expectProblem(await stranger('POST', '/users', { username }), 409, 'username');
  expectProblem(await call('PATCH', `/users/${id}`, { username }), 409, 'username');
});

test.each(['\u200b\u200b\u200b', '\u3164\u2800\u3164', '\u202eregdab-rebma'])(
  '%j is invisible or drawn backwards, and is refused',
  async (username) => {
    const { id, call } = await newPlayer(stack);
    expectProblem(await stranger('POST', '/users', { username }), 400, 'username');
    expectProblem(await call('PATCH', `/users/${id}`, { username }), 400, 'username');
  },
);

test('of look-alikes that sign up at once one is taken, and a rename frees the name', async () => {
  const name = uniqueName();
  const spellings = ['\u00e9', 'e\u0301', '\u00c9', 'E\u0301', '\u00e9\u200d', '\u2060\u00e9'].map(
    (end) => name + end,
  );
  const answers = await Promise.all(spellings.map((username) => stranger('POST', '/users', { username })));
  expect(answers.map(({ status }) => status).sort()).toEqual([201, 409, 409, 409, 409, 409]);

  const { user, call } = await signIn({
    username: answers.find(({ status }) => status === 201)!.body.username,
  });
  await call('PATCH', `/users/${user.id}`, { username: `${name}-2` });
  expect((await stranger('POST', '/users', { username: spellings[0] })).status).toBe(201);
  expectProblem(await stranger('POST', '/users', { username: `${name.toUpperCase()}-2` }), 409, 'username');
});
