// Fails: What it fetches from MongoDB does not grow with the number of items
import { richestFirst, toRow, type Ranking } from './ranking.js';

export const ranking: Ranking = async (world, { offset, limit }) => {
  const players = await world.players
    .find({ removed: { $ne: true } })
    .batchSize(1e6)
    .lean();
  const owned = Map.groupBy(await world.items.find().batchSize(1e6).lean(), ({ playerId }) => playerId);
  return players
    .map(({ _id, username }) => {
      const items = owned.get(_id) ?? [];
      return {
        _id,
        username,
        items: items.length,
        wealth: items.reduce((sum, { rarity }) => sum + rarity, 0),
      };
    })
    .filter(({ items }) => items > 0)
    .sort(richestFirst)
    .slice(offset, offset + limit)
    .map(toRow);
};
