import { randomUUID } from 'node:crypto';
import type { Stack } from '@spanlab/stack';

export const SERVICES = ['gateway', 'orders', 'leaderboard', 'partners', 'inspector'] as const;
export const SMALL_SEED = { players: 10, items: 100 };

export interface Player {
  id: string;
  username: string;
  token: string;
}

export interface Answer {
  /** 0 when the connection failed. */
  status: number;
  body: any;
  traceId?: string;
  headers?: Headers;
}

export async function send(
  url: string,
  headers: Record<string, string> = {},
  body?: unknown,
): Promise<Answer> {
  let response: Response;
  let text: string;
  try {
    response = await fetch(url, {
      method: body === undefined ? 'GET' : 'POST',
      headers: { ...headers, ...(body !== undefined && { 'content-type': 'application/json' }) },
      body: JSON.stringify(body),
    });
    text = await response.text();
  } catch (error) {
    return { status: 0, body: String((error as Error).cause) };
  }
  return {
    status: response.status,
    body: response.headers.get('content-type')?.includes('json') ? JSON.parse(text) : text,
    traceId: /00-([0-9a-f]{32})-/.exec(response.headers.get('server-timing') ?? '')?.[1],
    headers: response.headers,
  };
}

/** The body of an answer that must be a success. */
export async function bodyOf(pending: Promise<Answer>): Promise<any> {
  const { status, body } = await pending;
  if (status >= 200 && status < 300) return body;
  throw new Error(`Expected a success, got ${status}: ${JSON.stringify(body)}`);
}

export async function signUp({ urls }: Stack): Promise<Player> {
  const username = `player-${randomUUID().slice(0, 8)}`;
  const { id } = await bodyOf(send(`${urls.gateway}/users`, {}, { username }));
  const { token } = await bodyOf(send(`${urls.gateway}/sessions`, {}, { username }));
  return { id, username, token };
}

/** A signed-in player's headers, exempt from the rate limit. */
export function headersOf({ labKey }: Stack, { token }: Player): Record<string, string> {
  return { authorization: `Bearer ${token}`, 'x-lab-key': labKey };
}

export function buy(
  stack: Stack,
  player: Player,
  productId = 2,
  key: string = randomUUID(),
): Promise<Answer> {
  return send(
    `${stack.urls.gateway}/orders`,
    { ...headersOf(stack, player), 'idempotency-key': key },
    { productId },
  );
}
