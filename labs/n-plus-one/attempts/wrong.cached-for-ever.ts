// Fails: A delivery shows on the next request
import { toRow, type Ranking } from './ranking.js';

const pages = new Map<string, ReturnType<Ranking>>();

export const ranking: Ranking = (world, { offset, limit }) => {
  const key = `${offset}:${limit}`;
  const page =
    pages.get(key) ??
    world.players
      .find({ wealth: { $gt: 0 } })
      .sort({ wealth: -1, _id: 1 })
      .skip(offset)
      .limit(limit)
      .lean()
      .then((players) => players.map(toRow));
  pages.set(key, page);
  return page;
};
