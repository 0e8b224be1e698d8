import { randomBytes, randomUUID } from 'node:crypto';
import type { LabContext } from '../lab.js';
import type { LoadRequest } from '../load/load.js';
import { send } from './replies.js';

export interface Player {
  id: string;
  token: string;
}

/** Calls the gateway outside any measurement. Anything but a 2xx is an error. */
export async function callGateway<T>(
  context: Pick<LabContext, 'stack' | 'signal'>,
  request: LoadRequest,
): Promise<T> {
  const { status, body } = (await send<T>(context, context.stack.urls.gateway, request)).answer;
  if (status < 300) return body;
  const { method = 'GET', path } = request;
  throw new Error(
    `The gateway answered ${status} to ${method} ${path}: ${JSON.stringify(body).slice(0, 300)}`,
  );
}

/** A player that only this side uses. It is deleted afterwards, with its orders and items. */
export async function newPlayer(context: LabContext): Promise<Player> {
  const body = { username: `lab-${randomBytes(6).toString('hex')}`, password: randomUUID() };
  const { id } = await callGateway<{ id: string }>(context, { method: 'POST', path: '/users', body });
  const { token } = await callGateway<{ token: string }>(context, {
    method: 'POST',
    path: '/sessions',
    body,
  });
  const player = { id, token };
  context.defer(() => deletePlayer(context, player));
  return player;
}

export function signedIn({ token }: Player): Record<string, string> {
  return { authorization: `Bearer ${token}` };
}

async function deletePlayer({ stack }: LabContext, player: Player): Promise<void> {
  // The side's own signal may be what ended it.
  const context = { stack, signal: AbortSignal.timeout(15_000) };
  if (stack.hasOwnOrders) {
    // That database is about to be dropped, and the job that would tell the shared leaderboard with it.
    await send(context, stack.urls.leaderboard, { method: 'DELETE', path: `/players/${player.id}` });
  } else {
    await send(context, stack.urls.gateway, {
      method: 'DELETE',
      path: `/users/${player.id}`,
      headers: signedIn(player),
    });
  }
}
