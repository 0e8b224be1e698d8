import { setTimeout as sleep } from 'node:timers/promises';
import { waitFor, type ProcessName, type Stack } from '@spanlab/stack';
import { mongo } from 'mongoose';
import pg from 'pg';
import { expect } from 'vitest';
import { bodyOf, buy, send, signUp, type Player } from './shop.js';

const ORDERS = 1000;
const BUYERS = 40;

/** A job whose worker was killed waits this long for its next try. */
export const QUICK_RETRIES = { JOB_TIMEOUT_SECONDS: '5' };

interface Purchase {
  player: Player;
  product: { id: number; rarity: number };
  key: string;
  /** The order id in each acknowledgement. */
  acknowledged: string[];
}

/**
 * Places 1,000 orders while each victim in turn is killed with SIGKILL and started again, then checks the books
 * in the databases themselves.
 */
export async function expectOrdersToSurvive(stack: Stack, victims: ProcessName[]): Promise<void> {
  const players = await Promise.all(Array.from({ length: 10 }, () => signUp(stack)));
  const { products } = await bodyOf(send(`${stack.urls.gateway}/products`));
  const purchases: Purchase[] = Array.from({ length: ORDERS }, (_, index) => ({
    player: players[index % players.length]!,
    product: products[index % products.length],
    key: `purchase-${index}`,
    acknowledged: [],
  }));

  const failures = await placeUnderFire(stack, purchases, victims);
  // Else no kill met a request, and the test has shown nothing.
  expect(failures.length).toBeGreaterThan(0);
  expect(failures.filter((status) => status !== 0 && status !== 503)).toEqual([]);
  expect(purchases.filter(({ acknowledged }) => new Set(acknowledged).size !== 1)).toEqual([]);

  for (const { player, product, key } of purchases.slice(0, 20)) {
    const other = await buy(stack, player, (product.id % products.length) + 1, key);
    expect(other.status, 'the same key with another body').toBe(422);
  }
  await expectEachOrderOnce(stack, purchases);
  await expectEachItemOnce(stack, purchases);
}

/** Resolves to the status of each try that failed. */
async function placeUnderFire(
  stack: Stack,
  purchases: Purchase[],
  victims: ProcessName[],
): Promise<number[]> {
  const failures: number[] = [];
  let placed = 0;

  async function insist(purchase: Purchase): Promise<void> {
    const { player, product, key } = purchase;
    for (const deadline = Date.now() + 120_000; Date.now() < deadline; await sleep(250)) {
      const { status, body } = await buy(stack, player, product.id, key);
      if (status === 200 || status === 201) return void purchase.acknowledged.push(body.id);
      if (status > 0 && status < 500) throw new Error(`${key} got ${status}: ${JSON.stringify(body)}`);
      failures.push(status);
    }
    throw new Error(`${key} was never acknowledged. The last statuses: ${failures.slice(-5)}`);
  }

  async function place(batch: Purchase[]): Promise<void> {
    const queue = batch.entries();
    const buyer = async () => {
      for (const [index, purchase] of queue) {
        // Some buyers click twice at once, and some send the key again after their answer.
        await Promise.all([insist(purchase), index % 10 === 0 && insist(purchase)]);
        if (index % 10 === 5) await insist(purchase);
        placed++;
      }
    };
    await Promise.all(Array.from({ length: BUYERS }, buyer));
  }

  // One batch for each victim, who dies in the middle of it. So no kill can come after the last order.
  const size = Math.ceil(purchases.length / victims.length);
  for (const [round, victim] of victims.entries()) {
    const strike = async () => {
      await waitFor('orders to flow', () => placed >= round * size + size / 2, { intervalMs: 5 });
      await stack.kill(victim);
      await stack.restart(victim);
    };
    await Promise.all([place(purchases.slice(round * size, (round + 1) * size)), strike()]);
  }
  return failures;
}

async function expectEachOrderOnce(stack: Stack, purchases: Purchase[]): Promise<void> {
  const client = new pg.Client(stack.databaseUrl);
  await client.connect();
  try {
    const select = async (sql: string) => (await client.query(sql)).rows;
    await expect
      .poll(() => select('SELECT status, count(*)::int FROM "Order" GROUP BY status'), {
        timeout: 150_000,
        interval: 500,
      })
      .toEqual([{ status: 'delivered', count: ORDERS }]);
    const stored = await select('SELECT "idempotencyKey" AS key, id FROM "Order"');
    expect(new Map(stored.map(({ key, id }) => [key, id]))).toEqual(
      new Map(purchases.map(({ key, acknowledged }) => [key, acknowledged[0]])),
    );
  } finally {
    await client.end();
  }
}

async function expectEachItemOnce(stack: Stack, purchases: Purchase[]): Promise<void> {
  await using client = await mongo.MongoClient.connect(stack.mongoUri);
  const items = await client.db().collection('items').find().toArray();
  const players = await client.db().collection('players').find().toArray();

  const buyers = new Set(purchases.map(({ player }) => player.id));
  const bought = items.filter(({ playerId }) => buyers.has(playerId));
  expect(bought.map(({ _id, playerId, rarity }) => `${_id} ${playerId} ${rarity}`).sort()).toEqual(
    purchases
      .map(({ acknowledged, player, product }) => `${acknowledged[0]} ${player.id} ${product.rarity}`)
      .sort(),
  );

  const counted = [...Map.groupBy(items, ({ playerId }) => playerId)].map(
    ([id, owned]) => `${id} ${owned.length} ${owned.reduce((sum, { rarity }) => sum + rarity, 0)}`,
  );
  const kept = players
    .filter((player) => player.items > 0)
    .map((player) => `${player._id} ${player.items} ${player.wealth}`);
  expect(kept.sort()).toEqual(counted.sort());
}
