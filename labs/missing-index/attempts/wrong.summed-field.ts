// Fails: The query examines only that player's items
// Indexes the field that is added up, not the one that is searched for.
import type { World } from './world.js';

/** Runs at each start. An index that is already there is left as it is. */
export async function createIndexes({ players, items }: World): Promise<void> {
  // The ranking, richest first.
  await players.collection.createIndex({ wealth: -1, _id: 1 });
  // A player's items, and the sum of their rarities.
  await items.collection.createIndex({ rarity: -1 });
}
