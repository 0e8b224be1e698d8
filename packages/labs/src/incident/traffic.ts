import { randomUUID } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';
import type { LabContext } from '../lab.js';
import { callGateway, type Player } from '../requests/gateway.js';
import { purchase } from '../requests/orders.js';
import { send } from '../requests/replies.js';
import type { Habit, Visitor } from './definition.js';

const BUYERS = 8;
const PRODUCTS = 24;
const MOST_UNFINISHED = 3;
const PATIENCE_MS = 20_000;

const productOf = (turn: number): number => 1 + (turn % PRODUCTS);

/** The same in every incident, so that the mix of routes does not give the fault away. */
const USUAL: Habit[] = [
  { everyMs: 400, act: ({ call }, turn) => call({ path: `/products/${productOf(turn)}` }) },
  { everyMs: 300, act: ({ call }, turn) => call({ path: `/users?limit=10&offset=${turn % 400}` }) },
  { everyMs: 2000, act: ({ call }) => call({ path: '/world/leaderboard?limit=20' }) },
  { everyMs: 1500, act: ({ call }, turn) => call({ path: `/quotes?productId=${productOf(turn)}` }) },
  {
    everyMs: 6000,
    act: ({ buy }, turn) =>
      Promise.all(Array.from({ length: BUYERS }, (_, n) => buy(n, { productId: productOf(turn + n) }))),
  },
  {
    everyMs: 4000,
    async act({ call }, turn) {
      const body = { username: `visitor-${turn + 1}`, password: randomUUID() };
      await call({ method: 'POST', path: '/users', body });
      await call({ method: 'POST', path: '/sessions', body });
    },
  },
];

type Shop = Pick<LabContext, 'stack' | 'signal'>;

/** Signs some of the seeded players in. */
export async function visitorOf(shop: Shop): Promise<Visitor> {
  const { users } = await callGateway<{ users: { id: string; username: string }[] }>(shop, {
    path: `/users?limit=${BUYERS}`,
  });
  const players = await Promise.all(
    users.map(async ({ id, username }): Promise<Player> => {
      const request = { method: 'POST', path: '/sessions', body: { username } } as const;
      return { id, token: (await callGateway<Player>(shop, request)).token };
    }),
  );
  const call: Visitor['call'] = async (request) => {
    const signal = AbortSignal.any([shop.signal, AbortSignal.timeout(PATIENCE_MS)]);
    return (await send<never>({ ...shop, signal }, shop.stack.urls.gateway, request)).answer.body;
  };
  return { call, buy: (n, wish) => call(purchase(players[n % players.length] as Player, '/orders', wish)) };
}

/** Plays the usual habits and `more`, until the signal fires. */
export async function playHabits(visitor: Visitor, more: Habit[], signal: AbortSignal): Promise<void> {
  await Promise.all(
    [...more, ...USUAL].map(async ({ everyMs, act }) => {
      let unfinished = 0;
      for (let turn = 0; !signal.aborted; turn++) {
        if (unfinished < MOST_UNFINISHED) {
          unfinished++;
          // A request that fails is part of the incident.
          void act(visitor, turn)
            .catch(() => undefined)
            .finally(() => unfinished--);
        }
        await pause(everyMs, undefined, { signal }).catch(() => undefined);
      }
    }),
  );
}
