import { Injectable } from '@nestjs/common';
import type { Leaderboard, Page } from '@spanlab/service';
import { Database } from '../database/database.js';
import { ranking } from './read-page.js';

@Injectable()
export class RankingService {
  constructor(private readonly database: Database) {}

  async read({ limit, offset }: Page): Promise<Leaderboard> {
    // One row more than asked for tells whether another page exists, without a count.
    const rows = await ranking(this.database.world, { offset, limit: limit + 1 });
    return { players: rows.slice(0, limit), limit, offset, hasMore: rows.length > limit };
  }
}
