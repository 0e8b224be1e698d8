import { Body, Controller, Get, Post } from '@nestjs/common';
import {
  ApiCreatedResponse,
  ApiOkResponse,
  ApiOperation,
  ApiTooManyRequestsResponse,
  ApiUnauthorizedResponse,
} from '@nestjs/swagger';
import {
  credentials,
  outcomeCounter,
  PASSWORD_VERSION_HEADER,
  Problem,
  signInAgain,
  Upstream,
  user,
  type Credentials,
  type User,
} from '@spanlab/service';
import { z } from 'zod';
import { RateLimits } from '../limits/rate-limits.js';
import { ordersService } from '../settings.js';
import { asPlayer, CurrentPlayer, SignedIn } from './signed-in.js';
import { issueToken, type Player } from './tokens.js';

const session = z.object({ token: z.string(), expiresAt: z.iso.datetime(), user });

const countSignIn = outcomeCounter('auth.sign_ins', { description: 'Tries at signing in', unit: '{try}' }, [
  'ok',
  'refused',
]);

@Controller('sessions')
export class SessionsController {
  constructor(
    private readonly upstream: Upstream,
    private readonly limits: RateLimits,
  ) {}

  @Post()
  @ApiOperation({ summary: 'Sign in for twelve hours. The seeded players have no password' })
  @ApiCreatedResponse({ standardSchema: session })
  @ApiUnauthorizedResponse({ description: 'The username and password do not match' })
  @ApiTooManyRequestsResponse({ description: "The username's tries for this minute are used up" })
  async signIn(@Body({ schema: credentials }) body: Credentials): Promise<z.output<typeof session>> {
    try {
      if (body.password) await this.limits.spendPasswordTry(body.username);
      const { data: found, headers } = await this.upstream.send<User>(ordersService, {
        method: 'POST',
        path: '/credentials',
        body,
      });
      countSignIn('ok');
      const passwordVersion = Number(headers[PASSWORD_VERSION_HEADER] ?? 0);
      return { ...(await issueToken({ ...found, passwordVersion })), user: found };
    } catch (error) {
      if (Problem.hasStatus(error, 401, 429)) countSignIn('refused');
      throw error;
    }
  }

  @Get('current')
  @SignedIn()
  @ApiOperation({ summary: 'The player whom the token belongs to' })
  @ApiOkResponse({ standardSchema: user })
  async current(@CurrentPlayer() player: Player): Promise<User> {
    try {
      return await this.upstream.json(ordersService, {
        path: `/users/${player.id}`,
        headers: asPlayer(player),
      });
    } catch (error) {
      throw Problem.hasStatus(error, 404) ? signInAgain() : error;
    }
  }
}
