import {
  applyDecorators,
  createParamDecorator,
  Injectable,
  UseGuards,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { ApiBearerAuth, ApiTooManyRequestsResponse, ApiUnauthorizedResponse } from '@nestjs/swagger';
import { PASSWORD_VERSION_HEADER, PLAYER_HEADER, Problem } from '@spanlab/service';
import { setRequestAttributes } from '@spanlab/telemetry';
import type { Request, Response } from 'express';
import { RateLimits } from '../limits/rate-limits.js';
import { readToken, type Player } from './tokens.js';

@Injectable()
class SignedInGuard implements CanActivate {
  constructor(private readonly limits: RateLimits) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.switchToHttp().getRequest<Request>();
    const { authorization } = request.headers;
    if (!authorization)
      throw new Problem(401, 'Sign in at POST /sessions, then send "Authorization: Bearer TOKEN".');
    const player = await readToken(authorization);
    setRequestAttributes({ 'user.id': player.id, 'user.tier': player.tier });
    await this.limits.spendRequest(player);
    context.switchToHttp().getResponse<Response>().locals.player = player;
    return true;
  }
}

/** The route needs a token, and counts against that player's rate limit. */
export const SignedIn = (): MethodDecorator & ClassDecorator =>
  applyDecorators(
    UseGuards(SignedInGuard),
    ApiBearerAuth(),
    ApiUnauthorizedResponse({ description: 'The token is missing, expired, or older than the password' }),
    ApiTooManyRequestsResponse({ description: "The tier's requests for this minute are used up" }),
  );

/** The player whom `@SignedIn()` let through. */
export const CurrentPlayer = createParamDecorator(
  (_data: unknown, context: ExecutionContext): Player =>
    context.switchToHttp().getResponse<Response>().locals.player,
);

/** The headers for a call to orders on a player's behalf. A caller's own headers never travel on. */
export const asPlayer = ({ id, passwordVersion }: Player): Record<string, string> => ({
  [PLAYER_HEADER]: id,
  [PASSWORD_VERSION_HEADER]: String(passwordVersion),
});
