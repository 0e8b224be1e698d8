// Leaves the first index, and adds one for the query. MongoDB then reads the player's documents too.
import type { World } from './world.js';

/** Runs at each start. An index that is already there is left as it is. */
export async function createIndexes({ players, items }: World): Promise<void> {
  // The ranking, richest first.
  await players.collection.createIndex({ wealth: -1, _id: 1 });
  // A player's items, and the sum of their rarities.
  await items.collection.createIndex({ rarity: 1, playerId: 1 });
  await items.collection.createIndex({ playerId: 1 });
}
