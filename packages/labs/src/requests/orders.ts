import { randomUUID } from 'node:crypto';
import { Unmet } from '../check/verdicts.js';
import { waitUntil } from '../evidence/wait.js';
import type { LabContext } from '../lab.js';
import type { LoadRequest } from '../load/load.js';
import { callGateway, type Player, signedIn } from './gateway.js';
import { onSide, send, type Sent } from './replies.js';

export interface Order {
  id: string;
  productName: string;
  priceCents: number;
  taxCents: number;
  totalCents: number;
  status: 'pending' | 'delivered' | 'failed';
  receipt: string | null;
}

const PAGE = 500;

export function purchase(
  player: Player,
  path: string,
  body: object,
  key: string = randomUUID(),
): LoadRequest {
  return { method: 'POST', path, body, headers: { ...signedIn(player), 'idempotency-key': key } };
}

/** Buys on the context's side. Any status is an answer. */
export function buy(context: LabContext, player: Player, wish: object, key?: string): Promise<Sent<Order>> {
  return send(context, context.stack.urls.gateway, purchase(player, onSide(context, '/orders'), wish, key));
}

export async function countOrders(context: LabContext, player: Player): Promise<number> {
  return (await callGateway<{ total: number }>(context, { path: '/orders', headers: signedIn(player) }))
    .total;
}

/** Waits until none of the player's orders is pending, so that the next side starts on an empty queue. */
export async function settledOrders(context: LabContext, player: Player): Promise<Order[]> {
  const patienceMs = context.checking ? 20_000 : 240_000;
  const deadline = Date.now() + patienceMs;
  const settled = async (): Promise<Order[] | undefined> => {
    const all: Order[] = [];
    for (let total = 1; all.length < total;) {
      const path = `/orders?limit=${PAGE}&offset=${all.length}`;
      const page = await callGateway<{ orders: Order[]; total: number }>(context, {
        path,
        headers: signedIn(player),
      });
      const pending = page.orders.filter(({ status }) => status === 'pending').length;
      if (pending > 0 && Date.now() > deadline) {
        const actual = `${pending} still pending after ${patienceMs / 1000} s`;
        throw new Unmet({ says: 'Every order is delivered', met: false, expected: 'none pending', actual });
      }
      if (pending > 0) return undefined;
      all.push(...page.orders);
      total = page.orders.length === 0 ? 0 : page.total;
    }
    return all;
  };
  return waitUntil("the lab's orders to be delivered", settled, {
    signal: context.signal,
    timeoutMs: Infinity,
  });
}

/** An order without its ids and dates. */
export function bill({ productName, priceCents, taxCents, totalCents, status, receipt }: Order): object {
  return { productName, priceCents, taxCents, totalCents, status, hasReceipt: Boolean(receipt) };
}
