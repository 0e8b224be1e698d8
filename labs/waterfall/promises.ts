import { setTimeout as pause } from 'node:timers/promises';
import {
  fixedSide,
  type Intercept,
  type LabContext,
  holds,
  onSide,
  type PromiseContext,
  same,
  send,
  type Sent,
  type Verdict,
} from '@spanlab/labs/kit';

const DOWN = { status: 503, body: { detail: 'Closed for the day.' } };
/** More than the second after which an edit might give a partner up, and less than the shop's own 3 s. */
const SLOW_MS = 1200;

export async function* promises(context: PromiseContext): AsyncIterable<Verdict> {
  const quote = async (side: LabContext, productId: number): Promise<Sent['answer']> =>
    (await send(side, context.stack.urls.gateway, { path: onSide(side, `/quotes?productId=${productId}`) }))
      .answer;

  /** The edit must answer as the shop does, while the partners behave like this. */
  const likeTheShop = (says: string, productIds: number[], partners: Intercept): Promise<Verdict> =>
    context.relays.partners.during(partners, async () => {
      const quotes = (side: LabContext): Promise<unknown> =>
        Promise.all(productIds.map((id) => quote(side, id)));
      return same(says, ...(await Promise.all([quotes(fixedSide(context)), quotes(context)])));
    });

  const before = context.wire.partnerCalls;
  await quote(context, 5);
  const calls = context.wire.partnerCalls - before;
  yield holds('It makes no more calls than before', calls <= 9, '9 at most', calls);

  yield await likeTheShop(
    'Several products asked for at once each get their own quotes',
    [7, 12, 24],
    () => undefined,
  );

  yield await likeTheShop(
    'When the market changes, prices and fees are for the new region',
    [1, 9],
    ({ path }) => (path === '/market' ? { status: 200, body: { region: 'eu', currency: 'EUR' } } : undefined),
  );

  yield await likeTheShop('A price or a fee that has changed is shown at once', [2], ({ path }) => {
    const [, what, name = ''] = path.split('/');
    if (what === 'prices') return { status: 200, body: { vendor: name, priceCents: 90 + name.length } };
    return what === 'fees' ? { status: 200, body: { kind: name, cents: name.length } } : undefined;
  });

  yield await likeTheShop('A slow partner is waited for, and keeps its place in the list', [3], ({ path }) =>
    path === '/prices/acorn' || path === '/fees/shipping' ? pause(SLOW_MS, undefined) : undefined,
  );

  // The others answer late, so that the failure comes while they are still awaited.
  for (const [what, failing] of [
    ['the market', '/market'],
    ['a price', '/prices/cinder'],
    ['a fee', '/fees/handling'],
  ] as const) {
    yield await likeTheShop(`When ${what} cannot be had, the request is refused`, [4], ({ path }) => {
      if (path === failing) return DOWN;
      return path === '/market' ? undefined : pause(400, undefined);
    });
  }
}
