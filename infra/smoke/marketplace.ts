import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { call, eventually, json } from './requests.ts';

/** Signs in as a seeded player, and returns the header that says so. */
export async function signIn(gateway: string): Promise<{ authorization: string }> {
  const { users } = await json<{ users: { username: string; hasPassword: boolean }[] }>(
    `${gateway}/users?limit=100`,
  );
  const username = users.find((user) => !user.hasPassword)?.username;
  const { token } = await json<{ token: string }>(`${gateway}/sessions`, { username });
  return { authorization: `Bearer ${token}` };
}

export function traceIdOf(response: Response): string {
  const traceId = /00-([0-9a-f]{32})-/.exec(response.headers.get('server-timing') ?? '')?.[1];
  assert.ok(traceId, `${response.url} names no trace in Server-Timing`);
  return traceId;
}

/** Returns the id of the purchase's trace. */
export async function buyAndAwaitDelivery(gateway: string): Promise<string> {
  const player = await signIn(gateway);
  const response = await call(
    `${gateway}/orders`,
    { productId: 2 },
    { ...player, 'idempotency-key': randomUUID() },
  );
  const { id } = (await response.json()) as { id: string };
  await eventually(async () => {
    const { status } = await json<{ status: string }>(`${gateway}/orders/${id}`, undefined, player);
    assert.equal(status, 'delivered');
  });
  return traceIdOf(response);
}
