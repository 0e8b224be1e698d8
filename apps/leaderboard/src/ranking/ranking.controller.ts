import { Controller, Get, Query } from '@nestjs/common';
import { ApiOkResponse, ApiOperation } from '@nestjs/swagger';
import {
  CallerGone,
  leaderboard,
  leaderboardQuery,
  type Leaderboard,
  type LeaderboardQuery,
} from '@spanlab/service';
import { RankingService } from './ranking.service.js';

@Controller('world')
export class RankingController {
  constructor(private readonly ranking: RankingService) {}

  @Get('leaderboard')
  @ApiOperation({ summary: 'Players who own something, richest first' })
  @ApiOkResponse({ standardSchema: leaderboard })
  read(
    @Query({ schema: leaderboardQuery }) query: LeaderboardQuery,
    @CallerGone() callerGone: AbortSignal,
  ): Promise<Leaderboard> {
    return this.ranking.read(query, callerGone);
  }
}
