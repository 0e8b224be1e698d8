import { expect, test } from 'vitest';
import { generateWorld } from './generate.js';

function generate(size) {
  const batches = [...generateWorld(size)];
  return { items: batches.flatMap((b) => b.items ?? []), players: batches.flatMap((b) => b.players ?? []) };
}

test('a size always gives the same world, of that size', () => {
  const world = generate({ players: 7, items: 10_003 });
  expect([world.players.length, world.items.length]).toEqual([7, 10_003]);
  expect(generate({ players: 7, items: 10_003 })).toEqual(world);
});

test('wealth is the sum of the rarities dealt', () => {
  const { items, players } = generate({ players: 20, items: 500 });
  for (const player of players) {
    const owned = items.filter((item) => item.playerId === player._id);
    expect([player.items, player.wealth]).toEqual([
      owned.length,
      owned.reduce((sum, i) => sum + i.rarity, 0),
    ]);
  }
});

test('no players means no items', () => {
  expect(generate({ players: 0, items: 10 })).toEqual({ items: [], players: [] });
});
