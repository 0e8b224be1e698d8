import { toRow, type Ranking } from './ranking.js';

// Each delivery updates its player's totals (players.service.ts), so a page is one walk along an index.
export const ranking: Ranking = async (world, { offset, limit }) => {
  const players = await world.players
    .find({ wealth: { $gt: 0 }, removed: { $ne: true } })
    .sort({ wealth: -1, _id: 1 })
    .skip(offset)
    .limit(limit)
    .batchSize(limit)
    .lean();

  return players.map(toRow);
};
