// Fails: The heap stops growing
// Removes a stale page only when someone asks for it again.
import type { LeaderboardRow } from '@spanlab/service';
import { toRow, type Ranking } from './ranking.js';

const FRESH_MS = 1000;

// A crowd that looks at one page shares one query.
const pages = new Map<string, { rows: LeaderboardRow[]; readAt: number }>();

export const ranking: Ranking = async (world, { offset, limit }) => {
  const key = `${offset}+${limit}`;
  const cached = pages.get(key);
  if (cached && Date.now() - cached.readAt < FRESH_MS) return cached.rows;
  pages.delete(key);

  const players = await world.players
    .find({ wealth: { $gt: 0 }, removed: { $ne: true } })
    .sort({ wealth: -1, _id: 1 })
    .skip(offset)
    .limit(limit)
    .batchSize(limit)
    .lean();

  const rows = players.map(toRow);
  pages.set(key, { rows, readAt: Date.now() });
  return rows;
};
