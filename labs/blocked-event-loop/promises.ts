import { executeSql, holds, type PromiseContext, same, type Verdict } from '@spanlab/labs/kit';
import { type Account, shareOnTheLoop, signIn, signUp, startCopy } from './copy.js';

/** The same word, with its accent as one character and as two. */
const [COMPOSED, DECOMPOSED] = ['caf\u00e9-au-lait', 'cafe\u0301-au-lait'];

export async function* promises(context: PromiseContext): AsyncIterable<Verdict> {
  const shop = context.stack.urls.orders;
  const [{ copy }, old] = await Promise.all([startCopy(context), signUp(context, shop, COMPOSED)]);
  const first = await signUp(context, copy.url, COMPOSED);
  let second = first;
  const onLoop = await shareOnTheLoop(
    context,
    copy,
    async () => (second = await signUp(context, copy.url, COMPOSED)),
  );

  const hashOf = async ({ id }: Account): Promise<string> => {
    const query = 'SELECT "passwordHash" AS hash FROM "User" WHERE id = $1';
    return (await executeSql<{ hash: string }>(context.stack.databaseUrl, query, [id]))[0]?.hash ?? '';
  };
  const costOf = (hash: string): number =>
    hash
      .split('$', 4)
      .slice(1)
      .reduce((cost, factor) => cost * Number(factor), 1);
  const [ours, yours, again] = await Promise.all([hashOf(old), hashOf(first), hashOf(second)]);
  yield holds(
    'A new hash is as hard to crack as before',
    costOf(yours) >= costOf(ours),
    `N × r × p of ${costOf(ours)}`,
    costOf(yours),
  );
  yield holds(
    "Most of a sign-up's work is off the event loop too",
    onLoop < 50,
    'under 50%',
    `${Math.round(onLoop)}%`,
  );
  yield holds('Two players with one password get different hashes', yours !== again, 'two hashes', 'one');
  yield same(
    'A new password works on a replica that has the old code',
    200,
    await signIn(context, shop, first),
  );

  const tries = [DECOMPOSED, 'another-password', COMPOSED];
  const statuses = await Promise.all(
    tries.map((password) => signIn(context, copy.url, { ...old, password })),
  );
  yield same('Sign-ins at the same time each get their own answer', [200, 401, 200], statuses);
}
