import type { Stack } from '@spanlab/stack';
import { expect } from 'vitest';
import { bodyOf, buy, headersOf, send, signUp } from './shop.js';

/** Reads with enough spans to fill several exports, then a purchase through to the ranking. */
export async function expectMarketplaceToWork(stack: Stack): Promise<void> {
  const { gateway, web } = stack.urls;
  const pids = stack.pids;

  for (let round = 0; round < 10; round++) {
    const reads = [
      ...Array(4).fill(`${gateway}/world/leaderboard?variant=broken`),
      ...[`${gateway}/quotes?productId=2`, `${gateway}/products`, `${gateway}/health/ready`, `${web}/shop`],
    ];
    const answers = await Promise.all(reads.map((url) => send(url)));
    expect(answers.map(({ status }) => status)).toEqual(reads.map(() => 200));
  }

  const player = await signUp(stack);
  // This failure is reported to the error tracker, which the inspector also stands in for.
  const headers = { ...headersOf(stack, player), 'idempotency-key': 'negative-price' };
  expect((await send(`${gateway}/orders`, headers, { productId: 1, coupon: 'WELCOME' })).status).toBe(422);

  const { id } = await bodyOf(buy(stack, player));
  await expect
    .poll(() => bodyOf(send(`${gateway}/orders/${id}`, headers)))
    .toMatchObject({ status: 'delivered' });
  expect(await bodyOf(send(`${gateway}/world/players/${player.id}`))).toMatchObject({ items: 1 });
  expect(await bodyOf(send(`${web}/leaderboard`))).toContain(player.username);
  expect(stack.pids).toEqual(pids);
}

/** A new request's trace reaches the inspector. Each try is a new request, since exporters back off. */
export async function expectTracesToFlow({ urls }: Stack): Promise<void> {
  const traceIds: unknown[] = [];
  const servicesSeen = async () => {
    traceIds.push((await send(`${urls.web}/leaderboard`)).traceId);
    const traces = await Promise.all(traceIds.map((id) => send(`${urls.inspector}/api/traces/${id}`)));
    return traces.map(({ body }) => body.summary?.services.toSorted());
  };
  await expect
    .poll(servicesSeen, { interval: 500, timeout: 60_000 })
    .toContainEqual(['gateway', 'leaderboard', 'web']);
}
