// The slow sides get a pool of their own and take turns, so that the fixed side keeps answering in a full room.
import { afterLastRequest, serving, sides } from '@spanlab/labs/switch';
import { Problem } from '@spanlab/service';
import { bindContext, gauge, withSpan } from '@spanlab/telemetry';
import pLimit from 'p-limit';
import { connect } from '../../apps/leaderboard/src/database/database.js';
import { type World, worldOn } from '../../apps/leaderboard/src/database/world.js';
import * as shop from '../../apps/leaderboard/src/ranking/read-page.js';
import { stepAskedFor } from './step.js';

// One broken request holds every item in memory and keeps the event loop busy, so a second gains nothing.
const BROKEN_AT_ONCE = 1;
const MOST_WAITING = 40;

const side = sides(import.meta.url, shop);
const turns = pLimit(BROKEN_AT_ONCE);
let ownPool: Promise<World> | undefined;

gauge('leaderboard.broken.waiting', {
  description: 'Broken requests waiting for their turn',
  unit: '{request}',
}).observe((report) => report(turns.pendingCount));

export const ranking: typeof shop.ranking = (world, page) => {
  if (stepAskedFor())
    return import('./steps/batched.js').then(async (step) => step.ranking(await labWorld(), page));
  if (!side.isBroken()) return shop.ranking(world, page);
  if (side.isEdit) return side.broken().ranking(world, page);

  const response = serving.getStore()?.response;
  return inTurn(async () => {
    // 499 is nginx's status for this. Nobody receives it; it keeps a hang-up from counting as our failure.
    if (response?.destroyed) throw new Problem(499, 'The caller hung up.');
    return side.broken().ranking(await labWorld(), page);
  });
};

function labWorld(): Promise<World> {
  ownPool ??= connect()
    .asPromise()
    .then(
      (connection) => {
        afterLastRequest(() => connection.close());
        return worldOn(connection);
      },
      (error: unknown) => {
        ownPool = undefined;
        throw error;
      },
    );
  return ownPool;
}

function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
  if (turns.pendingCount >= MOST_WAITING) {
    const detail = `${MOST_WAITING} requests already wait for the broken leaderboard. Try again shortly.`;
    throw new Problem(503, detail, { retryAfterSeconds: 10 });
  }
  if (turns.activeCount < BROKEN_AT_ONCE) return turns(work);

  const turn = Promise.withResolvers<undefined>();
  void withSpan('wait for a turn', () => turn.promise);
  return turns(
    bindContext(() => {
      turn.resolve(undefined);
      return work();
    }),
  );
}
