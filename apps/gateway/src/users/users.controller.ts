import { Body, Controller, Delete, Get, Headers, HttpCode, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiCreatedResponse, ApiHeader, ApiOkResponse, ApiOperation } from '@nestjs/swagger';
import * as api from '@spanlab/service';
import { asPlayer, PlayerId, SignedIn } from '../sessions/signed-in.js';
import { readToken } from '../sessions/tokens.js';
import { ordersService } from '../settings.js';

function ownPath(id: string, playerId: string): string {
  if (id !== playerId)
    throw api.Problem.about('id', "is another player's. You can change only your own account", 403);
  return `/users/${id}`;
}

@Controller('users')
export class UsersController {
  constructor(private readonly upstream: api.Upstream) {}

  @Post()
  @ApiOperation({ summary: 'Sign up' })
  @ApiCreatedResponse({ standardSchema: api.user })
  create(@Body({ schema: api.newUser }) body: api.NewUser): Promise<api.User> {
    return this.upstream.json(ordersService, { method: 'POST', path: '/users', body });
  }

  @Get()
  @ApiOperation({ summary: 'Players, oldest first' })
  @ApiOkResponse({ standardSchema: api.userList })
  list(@Query({ schema: api.userQuery }) query: api.UserQuery): Promise<api.UserList> {
    return this.upstream.json(ordersService, { path: '/users', query });
  }

  @Get(':id')
  @ApiOperation({ summary: 'One player. With their own token, also their email' })
  @ApiHeader({ name: 'authorization', required: false })
  @ApiOkResponse({ standardSchema: api.user })
  async read(
    @Param({ schema: api.uuidParams }) { id }: api.UuidParams,
    @Headers('authorization') authorization?: string,
  ): Promise<api.User> {
    const headers = authorization ? asPlayer((await readToken(authorization)).id) : undefined;
    return this.upstream.json(ordersService, { path: `/users/${id}`, headers });
  }

  @Patch(':id')
  @SignedIn()
  @ApiOperation({ summary: 'Change your account. A new tier applies from your next sign-in' })
  @ApiOkResponse({ standardSchema: api.user })
  update(
    @PlayerId() playerId: string,
    @Param({ schema: api.uuidParams }) { id }: api.UuidParams,
    @Body({ schema: api.userChange }) body: api.UserChange,
  ): Promise<api.User> {
    return this.upstream.json(ordersService, { method: 'PATCH', path: ownPath(id, playerId), body });
  }

  @Delete(':id')
  @SignedIn()
  @HttpCode(204)
  @ApiOperation({ summary: 'Delete your account, orders and items' })
  async remove(
    @PlayerId() playerId: string,
    @Param({ schema: api.uuidParams }) { id }: api.UuidParams,
  ): Promise<void> {
    await this.upstream.send(ordersService, { method: 'DELETE', path: ownPath(id, playerId) });
  }
}
