import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { parseInput, PLAYER_HEADER, uuidParams } from '@spanlab/service';
import type { Request } from 'express';
import { z } from 'zod';

const required = z.object({ [PLAYER_HEADER]: uuidParams.shape.id });
const optional = required.partial();

/** The signed-in player, as the gateway names them. `@PlayerId('optional')` also lets strangers through. */
export const PlayerId = createParamDecorator((need: 'optional' | undefined, context: ExecutionContext) => {
  const { headers } = context.switchToHttp().getRequest<Request>();
  return parseInput(need === 'optional' ? optional : required, headers)[PLAYER_HEADER];
});
