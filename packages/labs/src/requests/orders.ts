import { randomUUID } from 'node:crypto';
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
export function settledOrders(context: LabContext, player: Player): Promise<Order[]> {
  return waitUntil(
    "the lab's orders to be delivered",
    async () => {
      const all: Order[] = [];
      for (let total = 1; all.length < total;) {
        const path = `/orders?limit=${PAGE}&offset=${all.length}`;
        const page = await callGateway<{ orders: Order[]; total: number }>(context, {
          path,
          headers: signedIn(player),
        });
        if (page.orders.some(({ status }) => status === 'pending')) return undefined;
        all.push(...page.orders);
        total = page.orders.length === 0 ? 0 : page.total;
      }
      return all;
    },
    { signal: context.signal, timeoutMs: context.checking ? 20_000 : 240_000 },
  );
}

/** An order without its ids and dates. */
export function bill({ productName, priceCents, taxCents, totalCents, status, receipt }: Order): object {
  return { productName, priceCents, taxCents, totalCents, status, hasReceipt: Boolean(receipt) };
}
