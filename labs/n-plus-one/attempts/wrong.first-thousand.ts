// Fails: A page far down a longer list is right
// A safety limit, above today's number of players.
import { toRow, type Ranking } from './ranking.js';

export const ranking: Ranking = async (world, { offset, limit }) => {
  const players = await world.players
    .find({ wealth: { $gt: 0 }, removed: { $ne: true } })
    .sort({ wealth: -1, _id: 1 })
    .limit(1000)
    .lean();

  return players.slice(offset, offset + limit).map(toRow);
};
