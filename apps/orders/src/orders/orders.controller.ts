import { Body, Controller, Get, Param, Post, Query, Res, UseGuards } from '@nestjs/common';
import { ApiHeader, ApiOperation } from '@nestjs/swagger';
import * as api from '@spanlab/service';
import type { Response } from 'express';
import { CurrentSignIn, SignedInAs, type SignIn } from '../users/current-sign-in.js';
import { PlayerId } from '../users/player-id.js';
import { OrdersService } from './orders.service.js';

@Controller('orders')
@ApiHeader({ name: api.PLAYER_HEADER, required: true })
export class OrdersController {
  constructor(private readonly orders: OrdersService) {}

  // No guard: a purchase reads its buyer anyway, and checks the sign-in then.
  @Post()
  @ApiOperation({ summary: 'Take payment, store the order and queue its delivery' })
  @ApiHeader({ name: 'Idempotency-Key', required: true })
  async place(
    @PlayerId() playerId: string,
    @api.IdempotencyKey() key: string,
    @Body({ schema: api.newOrder }) body: api.NewOrder,
    @Res({ passthrough: true }) response: Response,
    @SignedInAs() signIn: SignIn | undefined,
  ): Promise<api.Order> {
    const { order, isNew } = await this.orders.place(playerId, key, body, signIn);
    response.status(isNew ? 201 : 200);
    return order;
  }

  @Get()
  @UseGuards(CurrentSignIn)
  @ApiOperation({ summary: "A player's orders, newest first" })
  list(
    @PlayerId() playerId: string,
    @Query({ schema: api.pageQuery }) page: api.Page,
  ): Promise<api.OrderList> {
    return this.orders.list(playerId, page);
  }

  @Get(':id')
  @UseGuards(CurrentSignIn)
  @ApiOperation({ summary: "One of a player's orders" })
  read(
    @PlayerId() playerId: string,
    @Param({ schema: api.uuidParams }) { id }: api.UuidParams,
  ): Promise<api.Order> {
    return this.orders.read(playerId, id);
  }
}
