import { randomUUID } from 'node:crypto';
import { ask, holds, type PromiseContext, same, send, type Verdict, withMongo } from '@spanlab/labs/kit';
import { playerId, startCopy } from './copy.js';
import { examinedBy, plansOf } from './plans.js';

const ITEMS = 5000;
const PAGE = 10;
const MOST_INDEXES = 2;

export async function* promises(context: PromiseContext): AsyncIterable<Verdict> {
  const { copy, uri } = await startCopy(context, ITEMS);

  const ranking = examinedBy(
    await plansOf(uri, () => ask(context, copy, `/world/leaderboard?limit=${PAGE}`)),
  );
  yield holds(
    'A page of the ranking still examines only its own players',
    ranking <= 2 * PAGE,
    `about ${PAGE}`,
    ranking,
  );

  const player = randomUUID();
  const body = { owner: { username: 'collector', version: 0 }, name: 'Oak ring', rarity: 7 };
  const deliver = async (): Promise<number> =>
    (await send(context, copy.url, { method: 'PUT', path: `/players/${player}/items/${randomUUID()}`, body }))
      .answer.status;
  yield same('A player can own two of the same item', [204, 204], [await deliver(), await deliver()]);

  for (const [who, id] of [
    ['another player', playerId(321)],
    ['a new player', player],
  ]) {
    const examined = examinedBy(await plansOf(uri, () => ask(context, copy, `/players/${id}/audit`)));
    yield holds(
      `The query is as cheap for ${who}`,
      examined < ITEMS / 50,
      'about as many as they own',
      examined,
    );
  }

  const indexes = await withMongo(uri, (connection) => connection.collection('items').indexes());
  const added = indexes.map(({ name }) => name).filter((name) => name !== '_id_');
  yield holds(
    'Writing an item updates few indexes',
    added.length <= MOST_INDEXES,
    `${MOST_INDEXES} at most`,
    added.join(', '),
  );
}
