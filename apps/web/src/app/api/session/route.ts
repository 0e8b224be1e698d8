import { z } from 'zod';
import { forgetSession, storeSession, type Session } from '@/players/session';
import { outcomeResponse, problemResponse } from '@/problems/response';
import { callGateway } from '@/requests/call-service';
import { withCaller } from '@/requests/caller';
import { parseBody } from '@/requests/input';

// The gateway judges the values, and its problem reaches the form as it is.
const schema = z.object({
  username: z.string(),
  password: z.string().optional(),
  signUp: z.object({ tier: z.string() }).optional(),
});

export const POST = withCaller(async (visitor, request) => {
  const body = await parseBody(schema, request);
  if (!body.ok) return problemResponse(body.problem);
  const { signUp, ...credentials } = body.value;
  // An old token must not stand in the way of a new one.
  const caller = { ...visitor, token: undefined };
  if (signUp) {
    const user = await callGateway(caller, '/users', { method: 'POST', body: { ...credentials, ...signUp } });
    if (!user.ok) return problemResponse(user.problem);
  }
  const session = await callGateway<Session>(caller, '/sessions', { method: 'POST', body: credentials });
  if (!session.ok) return problemResponse(session.problem);
  await storeSession(session.value);
  return outcomeResponse({ ok: true, value: { user: session.value.user } }, 201);
});

export async function DELETE(): Promise<Response> {
  await forgetSession();
  return Response.json({});
}
