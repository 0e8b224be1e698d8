import { seededPlayer } from '@spanlab/service';
import type { Item, Player } from '../database/world.js';

export interface WorldSize {
  players: number;
  items: number;
}

const MATERIALS = ['Oak', 'Copper', 'Iron', 'Silver', 'Jade', 'Gold', 'Obsidian', 'Crystal', 'Ember', 'Star'];
const THINGS = ['ring', 'dagger', 'lantern', 'shield', 'amulet', 'helm', 'compass', 'flute'];
const BATCH = 10_000;

/** Park and Miller's generator, from a fixed seed: every machine gets the same world. */
function seededRandom(): (below: number) => number {
  const modulus = 2_147_483_647;
  let state = 20_240_229;
  return (below) => {
    state = (state * 48_271) % modulus;
    return Math.floor((state / modulus) * below);
  };
}

/** Yields the items in batches, then the players with the totals of what they were dealt. */
export function* generateWorld(size: WorldSize): Generator<{ items: Item[] } | { players: Player[] }> {
  const random = seededRandom();
  const players = Array.from({ length: size.players }, (_, at): Player => {
    const { id, username } = seededPlayer(at + 1);
    return { _id: id, username, version: 0, items: 0, wealth: 0 };
  });
  if (players.length === 0) return;

  const deal = (n: number): Item => {
    const owner = players[random(players.length)] as Player;
    const rarity = 1 + random(100);
    owner.items += 1;
    owner.wealth += rarity;
    const name = `${MATERIALS[Math.floor((rarity - 1) / 10)]} ${THINGS[random(THINGS.length)]}`;
    return { _id: `seed-${String(n).padStart(8, '0')}`, playerId: owner._id, name, rarity };
  };
  for (let first = 0; first < size.items; first += BATCH) {
    yield { items: Array.from({ length: Math.min(BATCH, size.items - first) }, (_, at) => deal(first + at)) };
  }
  yield { players };
}
