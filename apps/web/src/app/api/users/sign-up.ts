import * as Sentry from '@sentry/nextjs';
import { withSpan } from '@spanlab/telemetry';
import { z } from 'zod';
import type { Problem } from '@/problems/problem';
import { outcomeResponse, problemResponse } from '@/problems/response';
import { callGateway } from '@/requests/call-service';
import { withCaller } from '@/requests/caller';
import { parseBody } from '@/requests/input';

// The gateway judges the values, and its problem reaches the caller as it is.
const schema = z.looseObject({ username: z.string() });

class SignUpError extends Error {
  override name = 'SignUpError';

  constructor(
    username: string,
    readonly problem: Problem,
  ) {
    super(`Could not sign up ${username}: ${problem.title}`);
  }
}

/** A refusal is the visitor's to mend. Only a failure of ours goes to Sentry, tagged with who met it. */
export const signUp = withCaller(async (caller, request) => {
  const body = await parseBody(schema, request);
  if (!body.ok) return problemResponse(body.problem);
  const { username } = body.value;
  Sentry.setTag('username', username);
  try {
    return await withSpan('sign up', async () => {
      const user = await callGateway(caller, '/users', { method: 'POST', body: body.value });
      if (!user.ok && user.problem.status >= 500) throw new SignUpError(username, user.problem);
      return outcomeResponse(user, 201);
    });
  } catch (error) {
    if (!(error instanceof SignUpError)) throw error;
    Sentry.captureException(error);
    return problemResponse(error.problem);
  }
});
