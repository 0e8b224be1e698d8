// Fails: A page of the ranking still examines only its own players
// Takes the other index for the useless one.
import type { World } from './world.js';

/** Runs at each start. An index that is already there is left as it is. */
export async function createIndexes({ items }: World): Promise<void> {
  // A player's items, and the sum of their rarities.
  await items.collection.createIndex({ playerId: 1, rarity: 1 });
}
