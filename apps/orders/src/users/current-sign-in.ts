import { createParamDecorator, Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import {
  parseInput,
  PASSWORD_VERSION_HEADER,
  PLAYER_HEADER,
  signInAgain,
  uuidParams,
} from '@spanlab/service';
import type { Request } from 'express';
import { z } from 'zod';
import { UsersRepository } from './users.repository.js';

/** Whom the gateway calls for, and which of their passwords they signed in with. */
export interface SignIn {
  id: string;
  passwordVersion: number;
}

const headers = z.object({
  [PLAYER_HEADER]: uuidParams.shape.id,
  [PASSWORD_VERSION_HEADER]: z
    .string()
    .regex(/^\d{1,9}$/, { error: 'must be a whole number' })
    .transform(Number),
});

function signInOf(context: ExecutionContext): SignIn | undefined {
  const request = context.switchToHttp().getRequest<Request>();
  if (request.headers[PASSWORD_VERSION_HEADER] === undefined) return undefined;
  const given = parseInput(headers, request.headers);
  return { id: given[PLAYER_HEADER], passwordVersion: given[PASSWORD_VERSION_HEADER] };
}

/** Undefined for an operator, who calls orders directly. */
export const SignedInAs = createParamDecorator((_data: unknown, context: ExecutionContext) =>
  signInOf(context),
);

/** Refuses a sign-in that a new password or a deletion has ended. It asks the database, so all replicas agree at once. */
@Injectable()
export class CurrentSignIn implements CanActivate {
  constructor(private readonly users: UsersRepository) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const signIn = signInOf(context);
    if (signIn && !(await this.users.isCurrent(signIn))) throw signInAgain();
    return true;
  }
}
