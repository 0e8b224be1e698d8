import { Injectable } from '@nestjs/common';
import {
  isBroken,
  Problem,
  type Leaderboard,
  type LeaderboardQuery,
  type LeaderboardRow,
  type Page,
} from '@spanlab/service';
import { bindContext, gauge, withSpan } from '@spanlab/telemetry';
import pLimit from 'p-limit';
import { Database } from '../database/database.js';
import * as batched from './ranking.batched.js';
import * as broken from './ranking.broken.js';
import * as fixed from './ranking.fixed.js';

// One broken request holds every item in memory and keeps the event loop busy, so a second gains nothing.
const BROKEN_AT_ONCE = 1;
const MOST_WAITING = 40;

const waiting = gauge('leaderboard.broken.waiting', {
  description: 'Broken requests waiting for their turn',
  unit: '{request}',
});

@Injectable()
export class RankingService {
  private readonly turns = pLimit(BROKEN_AT_ONCE);

  constructor(private readonly database: Database) {
    waiting.observe((report) => report(this.turns.pendingCount));
  }

  async read({ limit, offset, step }: LeaderboardQuery, callerGone: AbortSignal): Promise<Leaderboard> {
    // One row more than asked for tells whether another page exists, without a count.
    const page = { offset, limit: limit + 1 };
    const rows = await this.rank(page, step, callerGone);
    return { players: rows.slice(0, limit), limit, offset, hasMore: rows.length > limit };
  }

  private rank(
    page: Page,
    step: LeaderboardQuery['step'],
    callerGone: AbortSignal,
  ): Promise<LeaderboardRow[]> {
    const { world, labWorld } = this.database;
    if (step === 'batched') return batched.ranking(labWorld, page);
    if (!isBroken('n-plus-one')) return fixed.ranking(world, page);
    return this.inTurn(() => {
      callerGone.throwIfAborted();
      return broken.ranking(labWorld, page);
    });
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.turns.pendingCount >= MOST_WAITING) {
      const detail = `${MOST_WAITING} requests already wait for the broken leaderboard. Try again shortly.`;
      throw new Problem(503, detail, { retryAfterSeconds: 10 });
    }
    if (this.turns.activeCount < BROKEN_AT_ONCE) return this.turns(work);

    const turn = Promise.withResolvers<undefined>();
    void withSpan('wait for a turn', () => turn.promise);
    return this.turns(
      bindContext(() => {
        turn.resolve(undefined);
        return work();
      }),
    );
  }
}
