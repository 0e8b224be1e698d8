// Fails: Other pages are right, also when asked for at once
import { toRow, type Ranking } from './ranking.js';

export const ranking: Ranking = async (world, { limit }) => {
  const players = await world.players
    .find({ wealth: { $gt: 0 } })
    .sort({ wealth: -1, _id: 1 })
    .limit(limit)
    .lean();
  return players.map(toRow);
};
