import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { PATIENCE_MS, type Visit } from './visit.js';

interface User {
  id: string;
  username: string;
  hasPassword: boolean;
}

interface Order {
  id: string;
  status: 'pending' | 'delivered' | 'failed';
}

/** Twice the free tier's default allowance: where `hurry` gives up on being refused. */
const MOST_HURRIED_REQUESTS = 120;

async function signIn(visit: Visit, credentials: { username: string; password?: string }): Promise<string> {
  const session = await visit.api<{ token: string }>('POST', '/sessions', { body: credentials });
  visit.token = session.token;
  return session.token;
}

async function pickPlayer(visit: Visit): Promise<User> {
  const { users } = await visit.api<{ users: User[] }>('GET', '/users?limit=100');
  // Other visits delete their own accounts, and those have passwords.
  const open = users.filter((user) => !user.hasPassword);
  const player = open[visit.roll(0, Math.max(open.length - 1, 0))];
  if (!player) throw new Error('The marketplace has no player without a password to play as.');
  await signIn(visit, { username: player.username });
  return player;
}

async function pickProduct(visit: Visit): Promise<number> {
  const { products } = await visit.api<{ products: { id: number }[] }>('GET', '/products');
  const product = products[visit.roll(0, Math.max(products.length - 1, 0))];
  if (!product) throw new Error('The shop has no products.');
  await visit.api('GET', `/products/${product.id}`);
  return product.id;
}

async function buy(visit: Visit): Promise<Order> {
  const call = {
    body: { productId: await pickProduct(visit) },
    headers: { 'idempotency-key': randomUUID() },
  };
  const order = await visit.api<Order>('POST', '/orders', call);
  const clicksTwice = visit.roll(1, 5) === 1;
  if (clicksTwice) await visit.api('POST', '/orders', call);
  return order;
}

async function browse(visit: Visit): Promise<void> {
  await visit.api('GET', '/world/leaderboard?limit=20');
  await visit.api('GET', `/quotes?productId=${await pickProduct(visit)}`);
}

/** Deletes the account afterwards, so that hours of traffic do not grow the labs' data. */
async function signUp(visit: Visit): Promise<void> {
  const credentials = { username: `visitor-${randomUUID().slice(0, 13)}`, password: randomUUID() };
  const tier = visit.roll(1, 3) === 1 ? 'pro' : 'free';
  const user = await visit.api<User>('POST', '/users', { body: { ...credentials, tier } });
  const mistyped = { ...credentials, password: 'mistyped-password' };
  await visit.attempt('POST', '/sessions', { body: mistyped, expect: [401] });
  await signIn(visit, credentials);
  await pickProduct(visit);
  await visit.api('DELETE', `/users/${user.id}`);
}

async function purchase(visit: Visit): Promise<void> {
  const player = await pickPlayer(visit);
  let order = await buy(visit);
  for (let looks = 0; order.status === 'pending' && looks < 10; looks++) {
    await sleep(1000);
    order = await visit.api<Order>('GET', `/orders/${order.id}`);
  }
  if (order.status === 'delivered') await visit.api('GET', `/world/players/${player.id}`);
}

async function watch(visit: Visit): Promise<void> {
  await pickPlayer(visit);
  const socket = new WebSocket(new URL('/live', visit.target.gatewayUrl.replace(/^http/, 'ws')));
  const next = (event: string): Promise<unknown> =>
    once(socket, event, { signal: AbortSignal.timeout(PATIENCE_MS) }).catch(() => {
      throw new Error(`/live gave no "${event}" event within ${PATIENCE_MS / 1000} s`);
    });
  try {
    await next('open');
    await Promise.all([next('message'), buy(visit)]);
    await visit.api('GET', '/world/leaderboard?limit=20');
  } finally {
    socket.close();
  }
}

async function pages(visit: Visit): Promise<void> {
  for (const path of ['/shop', `/items/${await pickProduct(visit)}`, '/leaderboard']) await visit.page(path);
}

// Random, so that nobody who has read this file can take the account over.
const HURRIED = { username: `in-a-hurry-${randomUUID().slice(0, 13)}`, password: randomUUID() };

/** Keeps one account a process: a limited player cannot delete theirs, and a seeded one may be an attendee's. */
async function hurry(visit: Visit): Promise<void> {
  // A username gets ten password tries a minute, so the journeys share one sign-in until it stops working.
  const token =
    visit.kept.get(HURRIED.username) ??
    visit.attempt('POST', '/users', { body: HURRIED, expect: [409] }).then(() => signIn(visit, HURRIED));
  visit.kept.set(HURRIED.username, token);
  try {
    visit.token = await token;
    for (let sent = 0; sent < MOST_HURRIED_REQUESTS; sent++) {
      if ((await visit.attempt('GET', '/sessions/current', { expect: [429] })) === 429) return;
    }
  } catch (error) {
    visit.kept.delete(HURRIED.username);
    throw error;
  }
}

/** The waterfall is the one lab whose broken side only waits, and so slows nobody else. */
async function compare(visit: Visit): Promise<void> {
  const productId = await pickProduct(visit);
  for (const variant of ['broken', 'fixed']) {
    await visit.api('GET', `/quotes?productId=${productId}&variant=${variant}&lab=waterfall`);
  }
}

/** Each journey, and how many times it comes up in one round of twenty. */
export const journeys = {
  browse: { play: browse, share: 6 },
  purchase: { play: purchase, share: 5 },
  watch: { play: watch, share: 2 },
  signUp: { play: signUp, share: 2 },
  pages: { play: pages, share: 2 },
  compare: { play: compare, share: 2 },
  hurry: { play: hurry, share: 1 },
};

export type JourneyName = keyof typeof journeys;
