import { Body, Controller, Delete, Get, HttpCode, Param, Put, Res } from '@nestjs/common';
import { ApiNoContentResponse, ApiOkResponse, ApiOperation } from '@nestjs/swagger';
import { newUser, standing, uuidParams, type Standing, type UuidParams } from '@spanlab/service';
import type { Response } from 'express';
import { z } from 'zod';
import { PlayersService, type Audit } from './players.service.js';

const identity = z.strictObject({ username: newUser.shape.username, version: z.int().min(0) });
const itemParams = uuidParams.extend({ orderId: uuidParams.shape.id });
const delivery = z.strictObject({
  owner: identity,
  name: z.string().min(1).max(100),
  rarity: z.int().min(1).max(100),
});

@Controller('players')
export class PlayersController {
  constructor(private readonly players: PlayersService) {}

  @Get(':id')
  @ApiOperation({ summary: "A player's wealth and rank" })
  @ApiOkResponse({ standardSchema: standing })
  @ApiNoContentResponse({ description: 'Not on the leaderboard, which is usual for a new player' })
  async read(
    @Param({ schema: uuidParams }) { id }: UuidParams,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Standing | undefined> {
    const found = await this.players.standing(id);
    if (!found) response.status(204);
    return found;
  }

  @Get(':id/audit')
  @ApiOperation({ summary: 'The totals kept on write, beside a fresh count of the items' })
  audit(@Param({ schema: uuidParams }) { id }: UuidParams): Promise<Audit> {
    return this.players.audit(id);
  }

  @Put(':id/items/:orderId')
  @HttpCode(204)
  @ApiOperation({ summary: "Credit an order's item. Repeating the call changes nothing" })
  credit(
    @Param({ schema: itemParams }) { id, orderId }: z.output<typeof itemParams>,
    @Body({ schema: delivery }) { owner, name, rarity }: z.output<typeof delivery>,
  ): Promise<void> {
    return this.players.credit({ _id: orderId, playerId: id, name, rarity }, owner);
  }

  @Put(':id')
  @HttpCode(204)
  @ApiOperation({ summary: 'Rename a player, unless a later version has arrived' })
  rename(
    @Param({ schema: uuidParams }) { id }: UuidParams,
    @Body({ schema: identity }) body: z.output<typeof identity>,
  ): Promise<void> {
    return this.players.rename(id, body);
  }

  @Delete(':id')
  @HttpCode(204)
  @ApiOperation({ summary: 'Remove a player and their items' })
  remove(@Param({ schema: uuidParams }) { id }: UuidParams): Promise<void> {
    return this.players.remove(id);
  }
}
