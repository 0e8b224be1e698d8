import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Upstream } from '@spanlab/service';
import { captureContext, withSpan } from '@spanlab/telemetry';
import type { Transaction } from '../database/database.js';
import { Jobs } from '../jobs/jobs.js';
import { leaderboard, type Identity } from '../leaderboard.js';

interface Change {
  id: string;
  /** Null when the player was deleted. */
  identity: Identity | null;
  context: Record<string, string>;
}

/** Tells the leaderboard of renames and deletions, through the queue, so that an outage loses none. */
@Injectable()
export class PlayerSync implements OnApplicationBootstrap {
  constructor(
    private readonly jobs: Jobs,
    private readonly upstream: Upstream,
  ) {}

  queue(transaction: Transaction, id: string, identity: Identity | null): Promise<void> {
    return this.jobs.send(transaction, 'player-changes', (): Change => ({
      id,
      identity,
      context: captureContext(),
    }));
  }

  onApplicationBootstrap(): Promise<void> {
    return this.jobs.work<Change>('player-changes', ({ id, identity, context }) =>
      withSpan('sync player', { kind: 'consumer', parent: context }, async () => {
        const call = identity
          ? ({ method: 'PUT', body: identity } as const)
          : ({ method: 'DELETE' } as const);
        await this.upstream.send(leaderboard, { path: `/players/${id}`, ...call });
      }),
    );
  }
}
