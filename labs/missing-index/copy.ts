import {
  type Copy,
  type Inspector,
  type LabContext,
  PATIENT_EXPORT,
  scratchMongo,
  withMongo,
} from '@spanlab/labs/kit';

export const PLAYERS = 500;

export const playerId = (n: number): string =>
  `00000000-0000-4000-8000-${String(n % PLAYERS).padStart(12, '0')}`;

/** MongoDB makes the items itself, in a fraction of the time that sending them would take. */
function fill(uri: string, owned: number): Promise<unknown> {
  return withMongo(uri, async (connection) => {
    const players = connection.collection<{ _id: string }>('players');
    const rarities = Array.from({ length: owned }, (_, n) => 1 + (n % 100));
    const totals = { version: 0, items: owned, wealth: rarities.reduce((sum, rarity) => sum + rarity) };
    await players.insertMany(
      Array.from({ length: PLAYERS }, (_, n) => ({ _id: playerId(n), username: `player-${n}`, ...totals })),
    );
    const item = {
      _id: { $concat: ['$_id', '/', { $toString: '$n' }] },
      playerId: '$_id',
      name: 'Oak ring',
      rarity: '$rarity',
    };
    return players
      .aggregate([
        { $set: { rarity: rarities } },
        { $unwind: { path: '$rarity', includeArrayIndex: 'n' } },
        { $replaceWith: item },
        { $out: 'items' },
      ])
      .toArray();
  });
}

/** A copy on a new database, so that it has the indexes of this side's file and no others. */
export async function startCopy(
  context: LabContext,
  items: number,
): Promise<{ copy: Copy; inspector: Inspector; uri: string }> {
  const uri = await scratchMongo(context);
  await fill(uri, items / PLAYERS);
  const inspector = await context.startInspector();
  const copy = await context.launch({
    app: 'leaderboard',
    inspector,
    standIn: context.sideFile,
    heapMb: 256,
    env: { ...PATIENT_EXPORT, MONGODB_URI: uri, SEED_PLAYERS: '0', SEED_ITEMS: '0' },
  });
  return { copy, inspector, uri };
}
