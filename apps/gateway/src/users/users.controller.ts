import { Body, Controller, Delete, Get, Headers, HttpCode, Param, Patch, Post, Query } from '@nestjs/common';
import {
  ApiBearerAuth,
  ApiConflictResponse,
  ApiCreatedResponse,
  ApiForbiddenResponse,
  ApiNoContentResponse,
  ApiNotFoundResponse,
  ApiOkResponse,
  ApiOperation,
  ApiSecurity,
  ApiUnauthorizedResponse,
} from '@nestjs/swagger';
import * as api from '@spanlab/service';
import { asPlayer, CurrentPlayer, SignedIn } from '../sessions/signed-in.js';
import { readToken, type Player } from '../sessions/tokens.js';
import { ordersService } from '../settings.js';

const NAME_TAKEN = { description: 'The username is taken, or looks like one that is' };
const NO_SUCH_PLAYER = { description: 'No such player' };

function ownPath(id: string, player: Player): string {
  if (id !== player.id)
    throw api.Problem.about('id', "is another player's. You can change only your own account", 403);
  return `/users/${id}`;
}

@Controller('users')
export class UsersController {
  constructor(private readonly upstream: api.Upstream) {}

  @Post()
  @ApiOperation({ summary: 'Sign up' })
  @ApiCreatedResponse({ standardSchema: api.user })
  @ApiConflictResponse(NAME_TAKEN)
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
  @ApiBearerAuth()
  @ApiSecurity({})
  @ApiOkResponse({ standardSchema: api.user })
  @ApiUnauthorizedResponse({ description: 'A token was sent, and is not valid' })
  @ApiNotFoundResponse(NO_SUCH_PLAYER)
  async read(
    @Param({ schema: api.uuidParams }) { id }: api.UuidParams,
    @Headers() { authorization }: { authorization?: string },
  ): Promise<api.User> {
    const headers = authorization ? asPlayer(await readToken(authorization)) : undefined;
    return this.upstream.json(ordersService, { path: `/users/${id}`, headers });
  }

  @Patch(':id')
  @SignedIn()
  @ApiOperation({
    summary:
      'Change your account. A new password ends all your tokens. A new tier applies from your next sign-in',
  })
  @ApiOkResponse({ standardSchema: api.user })
  @ApiForbiddenResponse({ description: "Another player's account, or a seeded player's name or password" })
  @ApiNotFoundResponse(NO_SUCH_PLAYER)
  @ApiConflictResponse(NAME_TAKEN)
  update(
    @CurrentPlayer() player: Player,
    @Param({ schema: api.uuidParams }) { id }: api.UuidParams,
    @Body({ schema: api.userChange }) body: api.UserChange,
  ): Promise<api.User> {
    return this.upstream.json(ordersService, {
      method: 'PATCH',
      path: ownPath(id, player),
      headers: asPlayer(player),
      body,
    });
  }

  @Delete(':id')
  @SignedIn()
  @HttpCode(204)
  @ApiOperation({ summary: 'Delete your account, orders and items' })
  @ApiNoContentResponse({ description: 'Deleted' })
  @ApiForbiddenResponse({ description: "Another player's account, or a seeded player" })
  @ApiNotFoundResponse(NO_SUCH_PLAYER)
  async remove(
    @CurrentPlayer() player: Player,
    @Param({ schema: api.uuidParams }) { id }: api.UuidParams,
  ): Promise<void> {
    await this.upstream.send(ordersService, {
      method: 'DELETE',
      path: ownPath(id, player),
      headers: asPlayer(player),
    });
  }
}
