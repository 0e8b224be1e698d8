import { randomBytes, randomUUID } from 'node:crypto';
import { waitUntil } from '../evidence/wait.js';
import type { LabContext } from '../lab.js';
import type { LoadRequest } from '../load/load.js';

export interface Player {
  id: string;
  token: string;
}

/** Calls the gateway outside any measurement. Anything but a 2xx is an error. */
export async function callGateway<T>(
  { stack, signal }: Pick<LabContext, 'stack' | 'signal'>,
  { method = 'GET', path, headers, body }: LoadRequest,
): Promise<T> {
  const response = await fetch(`${stack.urls.gateway}${path}`, {
    method,
    signal,
    headers: {
      'x-lab-key': stack.labKey,
      ...(body ? { 'content-type': 'application/json' } : {}),
      ...headers,
    },
    body: JSON.stringify(body),
  });
  const text = await response.text();
  if (!response.ok) {
    throw new Error(`The gateway answered ${response.status} to ${method} ${path}: ${text.slice(0, 300)}`);
  }
  return (text ? JSON.parse(text) : undefined) as T;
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

async function deletePlayer({ stack, wire }: LabContext, player: Player): Promise<void> {
  // The side's own signal may be what ended it.
  const signal = AbortSignal.timeout(15_000);
  await callGateway(
    { stack, signal },
    { method: 'DELETE', path: `/users/${player.id}`, headers: signedIn(player) },
  );
  if (!wire) return;

  // A job takes the player off the shared leaderboard, and a check's queue is about to be dropped.
  const isGone = async (): Promise<boolean> =>
    (await fetch(`${stack.urls.gateway}/world/players/${player.id}`, { method: 'HEAD', signal })).status !==
    200;
  await waitUntil("the lab's player to leave the leaderboard", isGone, { signal });
}
