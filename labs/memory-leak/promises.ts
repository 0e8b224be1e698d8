import { setTimeout as pause } from 'node:timers/promises';
import {
  ask,
  holds,
  type PromiseContext,
  same,
  scratchMongo,
  tapMongo,
  type Verdict,
  withMongo,
} from '@spanlab/labs/kit';
import { FRESH_MS, pathOfPage, startCopy } from './copy.js';

const READERS = 12;
const PAGES = 3;

export async function* promises(context: PromiseContext): AsyncIterable<Verdict> {
  const { wire } = context;
  const uri = await scratchMongo(context);
  const { copy } = await startCopy(context, await tapMongo(context, uri, wire));
  const leader = async (page: number): Promise<unknown> =>
    ((await ask(context, copy, pathOfPage(page))).answer.body.players as { username: string }[])[0]?.username;

  await leader(PAGES);
  const before = wire.mongoQueries;
  for (let n = 0; n < READERS; n++) await leader(n % PAGES);
  const queries = wire.mongoQueries - before;
  yield holds(
    'Readers of the same few pages still share a query',
    queries <= READERS / 2,
    `${PAGES} queries or a few more`,
    queries,
  );

  await withMongo(uri, (connection) =>
    connection.collection('players').insertOne({ username: 'newcomer', version: 0, items: 1, wealth: 1e9 }),
  );
  await pause(FRESH_MS * 1.5);
  yield same('A change shows on the page after a second', 'newcomer', await leader(0));
}
