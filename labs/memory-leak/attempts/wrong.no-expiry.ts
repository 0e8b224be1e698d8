// Fails: A change shows on the page after a second
// Bounds the cache, and forgets why it had a clock.
import type { LeaderboardRow } from '@spanlab/service';
import { LRUCache } from 'lru-cache';
import { toRow, type Ranking } from './ranking.js';

// A crowd that looks at one page shares one query.
const pages = new LRUCache<string, LeaderboardRow[]>({ max: 200 });

export const ranking: Ranking = async (world, { offset, limit }) => {
  const key = `${offset}+${limit}`;
  const cached = pages.get(key);
  if (cached) return cached;

  const players = await world.players
    .find({ wealth: { $gt: 0 }, removed: { $ne: true } })
    .sort({ wealth: -1, _id: 1 })
    .skip(offset)
    .limit(limit)
    .batchSize(limit)
    .lean();

  const rows = players.map(toRow);
  pages.set(key, rows);
  return rows;
};
