import { z } from 'zod';
import type { Order, OrderProgress } from '@/orders/order';
import { outcomeResponse, problemResponse } from '@/problems/response';
import { readStanding } from '@/ranking/read-ranking';
import { callGateway } from '@/requests/call-service';
import { withCaller } from '@/requests/caller';
import { parseInput } from '@/requests/input';

const schema = z.object({ id: z.guid() });

export const GET = withCaller(async (caller, _request, { params }: { params: Promise<{ id: string }> }) => {
  const input = parseInput(schema, await params);
  if (!input.ok) return problemResponse(input.problem);
  const order = await callGateway<Order>(caller, `/orders/${input.value.id}`);
  if (!order.ok) return problemResponse(order.problem);
  const after =
    order.value.status === 'delivered' ? await readStanding(caller, order.value.userId) : undefined;
  const value: OrderProgress = { order: order.value, standing: after?.ok ? after.value : undefined };
  return outcomeResponse({ ok: true, value });
});
