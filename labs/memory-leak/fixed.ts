import type { LeaderboardRow } from '@spanlab/service';
import { LRUCache } from 'lru-cache';
import { toRow, type Ranking } from './ranking.js';

const FRESH_MS = 1000;

// A crowd that looks at one page shares one query.
const pages = new LRUCache<string, LeaderboardRow[]>({ max: 200, ttl: FRESH_MS });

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
