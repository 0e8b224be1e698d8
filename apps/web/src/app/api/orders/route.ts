import { z } from 'zod';
import type { Order, OrderProgress } from '@/orders/order';
import { currentPlayer, forgetSession } from '@/players/session';
import { outcomeResponse, problemResponse } from '@/problems/response';
import { readStanding } from '@/ranking/read-ranking';
import { callGateway } from '@/requests/call-service';
import { withCaller } from '@/requests/caller';
import { parseBody } from '@/requests/input';

const schema = z.object({ productId: z.number(), coupon: z.string().optional() });

export const POST = withCaller(async (caller, request) => {
  const body = await parseBody(schema, request);
  if (!body.ok) return problemResponse(body.problem);
  // Read first, or the delivery could get there before us. The purchase goes ahead without it.
  const player = await currentPlayer();
  const before = player && (await readStanding(caller, player.id));
  const key = request.headers.get('idempotency-key');
  const order = await callGateway<Order>(caller, '/orders', {
    method: 'POST',
    body: body.value,
    headers: key ? { 'idempotency-key': key } : {},
  });
  if (!order.ok) {
    if (order.problem.status === 401) await forgetSession();
    return problemResponse(order.problem);
  }
  const value: OrderProgress = { order: order.value, standing: before?.ok ? before.value : undefined };
  return outcomeResponse({ ok: true, value }, 201);
});
