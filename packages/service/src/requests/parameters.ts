import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import type { Request, Response } from 'express';
import { Problem } from '../problems/problem.js';

/** An AbortSignal that fires when the caller hangs up, so that queued work for it can be dropped. */
export const CallerGone = createParamDecorator((_data: unknown, context: ExecutionContext): AbortSignal => {
  const response = context.switchToHttp().getResponse<Response>();
  const gone = new AbortController();
  response.once('close', () => {
    // 499 is nginx's status for this. Nobody receives it; it keeps a hang-up from counting as our failure.
    if (!response.writableEnded) gone.abort(new Problem(499, 'The caller hung up.'));
  });
  return gone.signal;
});

const HEADER = 'Idempotency-Key';

export const IdempotencyKey = createParamDecorator((_data: unknown, context: ExecutionContext): string => {
  const key = context.switchToHttp().getRequest<Request>().get(HEADER) ?? '';
  if (/^[!-~]{1,128}$/.test(key)) return key;
  throw Problem.about(
    HEADER,
    'is a required header of 1 to 128 visible ASCII characters, new for each purchase',
  );
});
