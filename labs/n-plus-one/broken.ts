import { findItemsOf, findPlayer } from './lookups.js';
import { richestFirst, toRow, type Ranking } from './ranking.js';

export const ranking: Ranking = async (world, { offset, limit }) => {
  const owners = await world.items.aggregate<{ _id: string }>([{ $group: { _id: '$playerId' } }]);

  const players = await Promise.all(
    owners.map(async ({ _id }) => {
      const player = await findPlayer(world, _id);
      const items = await findItemsOf(world, _id);
      const wealth = items.reduce((sum, item) => sum + item.rarity, 0);
      return player && { _id, username: player.username, items: items.length, wealth };
    }),
  );

  return players
    .filter((player) => player !== null)
    .sort(richestFirst)
    .slice(offset, offset + limit)
    .map(toRow);
};
