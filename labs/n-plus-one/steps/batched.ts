import { toRow, type Ranking, type Totals } from '../ranking.js';

/** The half-way fix: two queries, though the first still reads every item. */
export const ranking: Ranking = async (world, { offset, limit }) => {
  const totals = await world.items.aggregate<Omit<Totals, 'username'>>([
    { $group: { _id: '$playerId', items: { $sum: 1 }, wealth: { $sum: '$rarity' } } },
    { $sort: { wealth: -1, _id: 1 } },
    { $skip: offset },
    { $limit: limit },
  ]);

  const ids = totals.map(({ _id }) => _id);
  const players = await world.players.find({ _id: { $in: ids }, removed: { $ne: true } }).lean();
  const names = new Map(players.map(({ _id, username }) => [_id, username]));

  return totals.flatMap((total) => {
    const username = names.get(total._id);
    return username === undefined ? [] : toRow({ ...total, username });
  });
};
