import { richestFirst, toRow, type Ranking, type Totals } from './ranking.js';

export const ranking: Ranking = async (world, { offset, limit }) => {
  const [totals, players] = await Promise.all([
    world.items.aggregate<Omit<Totals, 'username'>>([
      { $group: { _id: '$playerId', items: { $sum: 1 }, wealth: { $sum: '$rarity' } } },
    ]),
    world.players.find({ removed: { $ne: true } }).lean(),
  ]);
  const names = new Map(players.map(({ _id, username }) => [_id, username]));
  return totals
    .flatMap((total) => {
      const username = names.get(total._id);
      return username === undefined ? [] : { ...total, username };
    })
    .sort(richestFirst)
    .slice(offset, offset + limit)
    .map(toRow);
};
