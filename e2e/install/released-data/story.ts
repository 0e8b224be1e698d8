import { type Stack, waitFor } from '@spanlab/stack';
import { query } from './dumps.ts';

export interface Account {
  id: string;
  username: string;
  password?: string;
  token: string;
}

/** What the release was told, and what it answered just before it stopped. */
export interface Answers {
  madeAt: string;
  accounts: Record<string, Account>;
  reads: { path: string; as?: string; body: unknown }[];
}

/** Through the release's own routes, leaves one of everything that it can store. `start` restarts it on the same data. */
export async function storeEverything(
  tokenFor: (user: object) => string,
  start: (env: Record<string, string>) => Promise<Stack>,
): Promise<Answers> {
  let stack = await start({ JOB_RETRIES: '0' });
  const accounts: Answers['accounts'] = {};

  async function call(method: string, path: string, as?: string, body?: object, key = ''): Promise<any> {
    const headers = { 'content-type': 'application/json', 'idempotency-key': key, 'x-lab-key': stack.labKey };
    const response = await fetch(stack.urls.gateway + path, {
      method,
      headers: { ...headers, ...(as && { authorization: `Bearer ${accounts[as]!.token}` }) },
      body: JSON.stringify(body),
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path} answered ${response.status}: ${text}`);
    return text && JSON.parse(text);
  }
  async function signIn(role: string, username: string, password?: string): Promise<void> {
    const { user } = await call('POST', '/sessions', undefined, { username, password });
    accounts[role] = { id: user.id, username, password, token: tokenFor(user) };
  }
  async function signUp(
    role: string,
    fields: { username: string; password?: string; email?: string; tier?: string },
  ): Promise<void> {
    await call('POST', '/users', undefined, fields);
    await signIn(role, fields.username, fields.password);
  }
  async function change(role: string, fields: Partial<Account>): Promise<void> {
    await call('PATCH', `/users/${accounts[role]!.id}`, role, fields);
    Object.assign(accounts[role]!, fields);
  }
  async function remove(role: string): Promise<void> {
    await call('DELETE', `/users/${accounts[role]!.id}`, role);
    Reflect.deleteProperty(accounts, role);
  }
  const buy = (role: string, key: string, wish: object, search = ''): Promise<unknown> =>
    call('POST', `/orders${search}`, role, wish, key);
  const until = (what: string, sql: string): Promise<unknown> =>
    waitFor(what, async () => (await query(stack.databaseUrl, `SELECT ${sql} AS holds`))[0].holds);

  await signUp('buyer', {
    username: 'Caf\u00e9',
    password: 'first password',
    email: 'buyer@example.com',
    tier: 'pro',
  });
  await signUp('otherForm', { username: 'Cafe\u0301', password: 'second password' });
  await signUp('otherCase', { username: 'AMBER-BADGER' });
  await signUp('zeroWidth', { username: 'amber\u200b-badger' });
  await signUp('invisible', { username: '\u200b\u200c\u200d' });
  await signUp('open', { username: 'open-door', email: 'open@example.com' });
  await signUp('leaving', { username: 'leaving-soon' });
  const { users } = await call('GET', '/users?limit=3');
  for (const [at, role] of ['seeded', 'claimed', 'deleted'].entries()) await signIn(role, users[at].username);
  await change('claimed', { password: 'taken for myself' });
  await remove('deleted');
  await buy('buyer', 'delivered', { productId: 5, coupon: 'WELCOME' });
  for (const role of ['leaving', 'otherCase']) await buy(role, 'delivered', { productId: 2 });
  await until('the deliveries', `NOT EXISTS (SELECT FROM pgboss.job WHERE state <> 'completed')`);

  await stack.kill('leaderboard');
  await buy('buyer', 'dead', { productId: 6 });
  await until('a dead letter', `EXISTS (SELECT FROM pgboss.job WHERE name = 'deliveries-dead')`);

  stack = await start({});
  await stack.kill('leaderboard');
  await buy('buyer', 'retried', { productId: 7 });
  await until('a retry', `EXISTS (SELECT FROM pgboss.job WHERE state = 'retry')`);
  await stack.kill('orders', 'SIGTERM');

  stack = await start({ DELIVERY_WORKER: 'false' });
  await buy('buyer', 'waiting', { productId: 8 });
  await buy('buyer', 'without-context', { productId: 9 }, '?variant=broken&lab=lost-context');
  await buy('invisible', 'waiting', { productId: 3 });
  await change('otherCase', { username: 'Amber-Badger' });
  await remove('leaving');

  const reads: Answers['reads'] = [];
  const read = async (path: string, as?: string): Promise<unknown> =>
    reads.push({ path, as, body: await call('GET', path, as) });
  for (const path of ['/users', '/products', '/world/leaderboard']) await read(path);
  for (const [role, { id }] of Object.entries(accounts)) {
    await read('/orders', role);
    await read(`/world/players/${id}`);
  }
  await read('/sessions/current', 'buyer');
  return { madeAt: new Date().toISOString(), accounts, reads };
}
