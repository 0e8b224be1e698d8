import { randomUUID } from 'node:crypto';
import {
  fixedSide,
  holds,
  type LabContext,
  onSide,
  type PromiseContext,
  same,
  send,
  type Sent,
  type Verdict,
  withMongo,
} from '@spanlab/labs/kit';
import type { Board } from './rows.js';

const WHOLE_BOARD = 'limit=500';
const TOP = 'limit=5';
/** Twice what a check's leaderboard starts with. */
const MORE_ITEMS = 20_000;
const MORE_PLAYERS = 1000;

/** The leaderboard here is the check's own, so these writes reach nobody else. */
export async function* promises(context: PromiseContext): AsyncIterable<Verdict> {
  const { stack, wire } = context;
  const read = async (side: LabContext, page: string): Promise<Sent<Board>['answer']> =>
    (await send<Board>(side, stack.urls.leaderboard, { path: onSide(side, `/world/leaderboard?${page}`) }))
      .answer;
  const likeTheShop = async (says: string, ...pages: string[]): Promise<Verdict> => {
    const readAll = async (side: LabContext): Promise<object> =>
      Object.fromEntries(await Promise.all(pages.map(async (page) => [page, (await read(side, page)).body])));
    return same(says, await readAll(fixedSide(context)), await readAll(context));
  };
  const write = (method: 'PUT' | 'DELETE', path: string, body?: object): Promise<Sent> =>
    send(context, stack.urls.leaderboard, { method, path: `/players/${path}`, body });
  const deliver = (id: string, username: string, rarity: number): Promise<Sent> =>
    write('PUT', `${id}/items/${randomUUID()}`, {
      owner: { username, version: 0 },
      name: 'Fallen star',
      rarity,
    });
  const insert = (collection: string, documents: object[]): Promise<unknown> =>
    withMongo(stack.mongoUri, (database) => database.collection(collection).insertMany(documents));

  const lastPage = 'limit=50&offset=480';
  yield await likeTheShop(
    'Other pages are right, also when asked for at once',
    TOP,
    'limit=20&offset=5',
    lastPage,
    'offset=9000',
  );

  const [first, last] = ['00000000-0000-4000-8000-000000000001', 'ffffffff-0000-4000-8000-000000000000'];
  // Fills any cache, however short its life.
  await read(context, WHOLE_BOARD);
  await deliver(first, 'ignored', 100);
  yield await likeTheShop('A delivery shows on the next request', WHOLE_BOARD);

  await write('PUT', first, { username: 'renamed', version: 1 });
  yield await likeTheShop('So does a new name', WHOLE_BOARD);

  for (const letter of 'fbd') await deliver(last.replace(/^f/, letter), `tied-${letter}`, 1);
  await write('PUT', randomUUID(), { username: 'owns-nothing', version: 1 });
  yield await likeTheShop(
    'Equal players are in the order of their ids, and one who owns nothing is left out',
    lastPage,
  );

  // A deletion leaves its marker first and takes the items away second.
  await write('DELETE', first);
  await insert('items', [{ _id: randomUUID(), playerId: first, name: 'Left behind', rarity: 1 }]);
  const names = async (side: LabContext): Promise<unknown> =>
    (await read(side, 'limit=500&offset=400')).body.players?.map(({ username }) => username);
  yield same(
    'A player whose deletion is under way is left out',
    await names(fixedSide(context)),
    await names(context),
  );

  /** Each page is a new one, so that it has to be worked out. */
  const costOf = async (page: string): Promise<{ queries: number; bytes: number }> => {
    const before = { ...wire };
    await read(context, page);
    return { queries: wire.mongoQueries - before.mongoQueries, bytes: wire.mongoBytes - before.mongoBytes };
  };
  const usual = await costOf('limit=6');
  const item = (playerId: string): object => ({ _id: randomUUID(), playerId, name: 'Oak ring', rarity: 1 });
  const ids = Array.from({ length: MORE_PLAYERS }, () => randomUUID());
  await insert(
    'players',
    ids.map((_id) => ({ _id, username: _id.slice(0, 8), version: 0, items: 1, wealth: 1 })),
  );
  await insert('items', ids.map(item));
  const { queries } = await costOf('limit=6&offset=1');
  yield holds(
    'Its queries do not grow with the number of players',
    queries <= usual.queries,
    `${usual.queries}, as before`,
    `${queries} with three times the players`,
  );
  await withMongo(stack.mongoUri, (database) => database.collection('items').deleteMany({ playerId: first }));
  yield await likeTheShop('A page far down a longer list is right', 'limit=20&offset=1400');

  const crowded = await costOf('limit=6&offset=2');
  const seeded = (n: number): string => first.slice(0, -3) + String(2 + (n % 499)).padStart(3, '0');
  await insert(
    'items',
    Array.from({ length: MORE_ITEMS }, (_, n) => item(seeded(n))),
  );
  const { bytes } = await costOf('limit=6&offset=3');
  const kilobytes = (count: number): string => `${Math.ceil(count / 1000).toLocaleString('en')} kB`;
  yield holds(
    'What it fetches from MongoDB does not grow with the number of items',
    bytes <= crowded.bytes * 1.25 + 10_000,
    `about ${kilobytes(crowded.bytes)}, as before`,
    `${kilobytes(bytes)} with nearly three times the items`,
  );
}
