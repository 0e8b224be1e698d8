import { Controller, Get, Query } from '@nestjs/common';
import { ApiOkResponse, ApiOperation } from '@nestjs/swagger';
import { leaderboard, pageQuery, type Leaderboard, type Page } from '@spanlab/service';
import { RankingService } from './ranking.service.js';

@Controller('world')
export class RankingController {
  constructor(private readonly ranking: RankingService) {}

  @Get('leaderboard')
  @ApiOperation({ summary: 'Players who own something, richest first' })
  @ApiOkResponse({ standardSchema: leaderboard })
  read(@Query({ schema: pageQuery }) page: Page): Promise<Leaderboard> {
    return this.ranking.read(page);
  }
}
