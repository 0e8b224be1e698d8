import { randomUUID } from 'node:crypto';
import { expect, inject, test } from 'vitest';
import { clientOf, newPlayer, uniqueName } from './client.js';

const stack = inject('stack');
const gateway = clientOf(stack.urls.gateway);
const leaderboard = clientOf(stack.urls.leaderboard);

test('every variant gives the same rows in the same order, ties included', async () => {
  const twins = await Promise.all([1, 2, 3].map(() => newPlayer(stack)));
  await Promise.all(twins.map(({ own }) => own(23)));
  const names = twins.sort((a, b) => (a.id < b.id ? -1 : 1)).map(({ username }) => username);
  const { rank } = (await gateway('GET', `/world/players/${twins[0].id}`)).body;

  const page = `/world/leaderboard?limit=500&offset=${Math.max(0, rank - 400)}`;
  const read = async (query: string) => (await gateway('GET', page + query)).body;
  // Deliveries from other tests may still land between two reads.
  await expect
    .poll(
      async () => {
        const sides = await Promise.all(['', '&variant=broken', '&step=batched'].map(read));
        return new Set(sides.map((side) => JSON.stringify(side))).size;
      },
      { timeout: 90_000 },
    )
    .toBe(1);

  const { players } = await read('');
  const wealth = players.map((row: any) => row.wealth_index);
  expect(wealth).toEqual(wealth.toSorted((a: number, b: number) => b - a));
  expect(players.filter((row: any) => names.includes(row.username))).toEqual(
    names.map((username) => ({ username, items: 1, wealth_index: 96 })),
  );
});

test('pages follow one another', async () => {
  const read = async (query: string) => (await gateway('GET', `/world/leaderboard?${query}`)).body;
  const [whole, first, second] = await Promise.all(['limit=10', 'limit=5', 'limit=5&offset=5'].map(read));
  expect(whole.players).toHaveLength(10);
  expect([...first.players, ...second.players]).toEqual(whole.players);
  expect(first.hasMore).toBe(true);
  expect(await read('offset=1000000')).toMatchObject({ players: [], hasMore: false });
});

test('thirty people on the broken side take turns, and the fixed side passes them', async () => {
  const leaving = new AbortController();
  const statuses: number[] = [];
  const room = Array.from({ length: 30 }, () =>
    fetch(`${stack.urls.gateway}/world/leaderboard?variant=broken`, { signal: leaving.signal }).then(
      ({ status }) => statuses.push(status),
    ),
  );
  const waiting = async () => {
    const { metrics } = (
      await clientOf(stack.urls.inspector)('GET', '/api/metrics?name=leaderboard.broken.waiting')
    ).body;
    return metrics[0]?.value;
  };
  await expect.poll(waiting).toBeGreaterThan(15);

  const before = statuses.length;
  for (let read = 0; read < 5; read++) expect((await gateway('GET', '/world/leaderboard')).status).toBe(200);
  // Had each stood in the same queue, the whole room would have been served by now.
  expect(statuses.length - before).toBeLessThan(15);
  await expect.poll(() => statuses.length).toBeGreaterThan(0);
  expect(new Set(statuses)).toEqual(new Set([200]));

  leaving.abort();
  await Promise.allSettled(room);
  await expect.poll(waiting).toBe(0);
  expect((await leaderboard('GET', '/health/ready')).status).toBe(200);
});

test('a delivery counts once however often it arrives, and not at all after a deletion', async () => {
  const id = randomUUID();
  const delivery = { owner: { username: uniqueName(), version: 0 }, name: 'Glow cap', rarity: 11 };
  const orders = [randomUUID(), randomUUID(), randomUUID()];
  const deliver = (orderId: string) => leaderboard('PUT', `/players/${id}/items/${orderId}`, delivery);
  const answers = await Promise.all([...orders, ...orders, ...orders].map(deliver));
  expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([204]));
  const totals = { items: 3, wealth_index: 33 };
  expect((await leaderboard('GET', `/players/${id}/audit`)).body).toEqual({ ...totals, counted: totals });

  await leaderboard('DELETE', `/players/${id}`);
  await deliver(randomUUID());
  expect((await leaderboard('GET', `/players/${id}`)).status).toBe(204);
});
