import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import type { Request } from 'express';
import { Problem } from '../problems/problem.js';

const HEADER = 'Idempotency-Key';

export const IdempotencyKey = createParamDecorator((_data: unknown, context: ExecutionContext): string => {
  const key = context.switchToHttp().getRequest<Request>().get(HEADER) ?? '';
  if (/^[!-~]{1,128}$/.test(key)) return key;
  throw Problem.about(
    HEADER,
    'is a required header of 1 to 128 visible ASCII characters, new for each purchase',
  );
});
