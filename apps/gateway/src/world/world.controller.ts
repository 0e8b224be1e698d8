import { Controller, Get, Param, Query } from '@nestjs/common';
import { ApiNotFoundResponse, ApiOkResponse, ApiOperation } from '@nestjs/swagger';
import * as api from '@spanlab/service';
import { leaderboardService, ordersService } from '../settings.js';

@Controller('world')
export class WorldController {
  constructor(private readonly upstream: api.Upstream) {}

  @Get('leaderboard')
  @ApiOperation({ summary: 'Players who own something, richest first. Never cached' })
  @ApiOkResponse({ standardSchema: api.leaderboard })
  leaderboard(
    @Query({ schema: api.pageQuery }) query: api.Page,
    @api.CallerGone() signal: AbortSignal,
  ): Promise<api.Leaderboard> {
    return this.upstream.json(leaderboardService, { path: '/world/leaderboard', query, signal });
  }

  @Get('players/:id')
  @ApiOperation({ summary: "A player's wealth and rank" })
  @ApiOkResponse({ standardSchema: api.standing })
  @ApiNotFoundResponse({ description: 'No such player' })
  async standing(@Param({ schema: api.uuidParams }) { id }: api.UuidParams): Promise<api.Standing> {
    const known = await this.upstream.send<api.Standing>(leaderboardService, { path: `/players/${id}` });
    if (known.status === 200) return known.data;
    // The leaderboard first hears of a player with their first delivery.
    const { username } = await this.upstream.json<api.User>(ordersService, { path: `/users/${id}` });
    return { id, username, items: 0, wealth_index: 0, rank: null };
  }
}
