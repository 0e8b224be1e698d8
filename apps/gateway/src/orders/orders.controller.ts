import { Body, Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import {
  ApiCreatedResponse,
  ApiHeader,
  ApiNotFoundResponse,
  ApiOkResponse,
  ApiOperation,
  ApiUnprocessableEntityResponse,
} from '@nestjs/swagger';
import * as api from '@spanlab/service';
import type { Response } from 'express';
import { countStep } from '../products/funnel.js';
import { asPlayer, CurrentPlayer, SignedIn } from '../sessions/signed-in.js';
import type { Player } from '../sessions/tokens.js';
import { ordersService } from '../settings.js';

@Controller('orders')
@SignedIn()
export class OrdersController {
  constructor(private readonly upstream: api.Upstream) {}

  @Post()
  @ApiOperation({ summary: 'Buy a product. Answers once the order is stored; delivery follows' })
  @ApiHeader({
    name: 'Idempotency-Key',
    required: true,
    description: 'New for each purchase; the same on a retry',
    schema: { type: 'string', minLength: 1, maxLength: 128, pattern: '^[!-~]+$' },
  })
  @ApiCreatedResponse({ standardSchema: api.order })
  @ApiOkResponse({ standardSchema: api.order, description: 'The order that this key already placed' })
  @ApiNotFoundResponse({ description: 'No such product' })
  @ApiUnprocessableEntityResponse({
    description: 'The key was used for a different order, or the coupon is worth more than the product',
  })
  async place(
    @CurrentPlayer() player: Player,
    @api.IdempotencyKey() key: string,
    @Body({ schema: api.newOrder }) body: api.NewOrder,
    @Res({ passthrough: true }) response: Response,
  ): Promise<api.Order> {
    countStep('checkout');
    const headers = { ...asPlayer(player), 'idempotency-key': key };
    const { status, data } = await this.upstream.send<api.Order>(ordersService, {
      method: 'POST',
      path: '/orders',
      headers,
      body,
    });
    if (status === 201) countStep('purchase');
    response.status(status);
    return data;
  }

  @Get()
  @ApiOperation({ summary: 'Your orders, newest first' })
  @ApiOkResponse({ standardSchema: api.orderList })
  list(
    @CurrentPlayer() player: Player,
    @Query({ schema: api.pageQuery }) query: api.Page,
  ): Promise<api.OrderList> {
    return this.upstream.json(ordersService, { path: '/orders', query, headers: asPlayer(player) });
  }

  @Get(':id')
  @ApiOperation({ summary: 'One of your orders' })
  @ApiOkResponse({ standardSchema: api.order })
  @ApiNotFoundResponse({ description: 'You have no such order' })
  read(
    @CurrentPlayer() player: Player,
    @Param({ schema: api.uuidParams }) { id }: api.UuidParams,
  ): Promise<api.Order> {
    return this.upstream.json(ordersService, { path: `/orders/${id}`, headers: asPlayer(player) });
  }
}
