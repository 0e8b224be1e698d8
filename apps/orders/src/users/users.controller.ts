import {
  Body,
  Controller,
  Delete,
  Get,
  HttpCode,
  Param,
  Patch,
  Post,
  Query,
  Res,
  UseGuards,
} from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import * as api from '@spanlab/service';
import type { Response } from 'express';
import { CurrentSignIn, SignedInAs, type SignIn } from './current-sign-in.js';
import { PlayerId } from './player-id.js';
import { UsersService } from './users.service.js';

@Controller()
@UseGuards(CurrentSignIn)
export class UsersController {
  constructor(private readonly users: UsersService) {}

  @Post('users')
  @ApiOperation({ summary: 'Store a new player' })
  create(@Body({ schema: api.newUser }) body: api.NewUser): Promise<api.User> {
    return this.users.create(body);
  }

  @Get('users')
  @ApiOperation({ summary: 'Players, oldest first' })
  list(@Query({ schema: api.userQuery }) query: api.UserQuery): Promise<api.UserList> {
    return this.users.list(query);
  }

  @Get('users/:id')
  @ApiOperation({ summary: 'One player; with the email when x-player-id is theirs' })
  read(
    @Param({ schema: api.uuidParams }) { id }: api.UuidParams,
    @PlayerId('optional') readerId: string | undefined,
    @SignedInAs() signIn: SignIn | undefined,
  ): Promise<api.User> {
    return this.users.read(id, readerId, signIn);
  }

  @Patch('users/:id')
  @ApiOperation({ summary: 'Change a player, and queue a rename for the leaderboard' })
  update(
    @Param({ schema: api.uuidParams }) { id }: api.UuidParams,
    @Body({ schema: api.userChange }) body: api.UserChange,
    @SignedInAs() signIn: SignIn | undefined,
  ): Promise<api.User> {
    return this.users.update(id, body, signIn);
  }

  @Delete('users/:id')
  @HttpCode(204)
  @ApiOperation({ summary: 'Delete a player and their orders, and queue their removal from the leaderboard' })
  remove(
    @Param({ schema: api.uuidParams }) { id }: api.UuidParams,
    @SignedInAs() signIn: SignIn | undefined,
  ): Promise<void> {
    return this.users.remove(id, signIn);
  }

  @Post('credentials')
  @HttpCode(200)
  @ApiOperation({ summary: 'The player whom a username and password belong to, or 401' })
  async verify(
    @Body({ schema: api.credentials }) body: api.Credentials,
    @Res({ passthrough: true }) response: Response,
  ): Promise<api.User> {
    const { user, passwordVersion } = await this.users.verify(body);
    response.setHeader(api.PASSWORD_VERSION_HEADER, passwordVersion);
    return user;
  }
}
