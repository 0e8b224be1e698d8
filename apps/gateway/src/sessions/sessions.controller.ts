import { Body, Controller, Get, Post } from '@nestjs/common';
import { ApiCreatedResponse, ApiOkResponse, ApiOperation } from '@nestjs/swagger';
import {
  credentials,
  outcomeCounter,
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
import { asPlayer, PlayerId, SignedIn } from './signed-in.js';
import { issueToken } from './tokens.js';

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
  async signIn(@Body({ schema: credentials }) body: Credentials): Promise<z.output<typeof session>> {
    try {
      if (body.password) await this.limits.spendPasswordTry(body.username);
      const found = await this.upstream.json<User>(ordersService, {
        method: 'POST',
        path: '/credentials',
        body,
      });
      countSignIn('ok');
      return { ...(await issueToken(found)), user: found };
    } catch (error) {
      if (Problem.hasStatus(error, 401, 429)) countSignIn('refused');
      throw error;
    }
  }

  @Get('current')
  @SignedIn()
  @ApiOperation({ summary: 'The player whom the token belongs to' })
  @ApiOkResponse({ standardSchema: user })
  async current(@PlayerId() id: string): Promise<User> {
    try {
      return await this.upstream.json(ordersService, { path: `/users/${id}`, headers: asPlayer(id) });
    } catch (error) {
      throw Problem.hasStatus(error, 404) ? signInAgain() : error;
    }
  }
}
