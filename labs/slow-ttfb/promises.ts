import {
  callGateway,
  fixedSide,
  type Intercept,
  type LabContext,
  newPlayer,
  onSide,
  type PromiseContext,
  same,
  send,
  signedIn,
  type Verdict,
} from '@spanlab/labs/kit';
import { itemIn } from './item.js';

interface Visit {
  item: number;
  headers?: Record<string, string>;
}

const OUTAGE = 'Closed for the day.';

export async function* promises(context: PromiseContext): AsyncIterable<Verdict> {
  const player = await newPlayer(context);

  async function look(side: LabContext, { item, headers }: Visit): Promise<object> {
    const path = onSide(side, `/items/${item}`);
    const { status, body } = (await send<string>(side, context.stack.urls.web, { path, headers })).answer;
    const canBuy = status === 200 && !body.includes('Pick a player to buy');
    return { status, canBuy, showsOutage: body.includes(OUTAGE), ...itemIn({ body }) };
  }

  /** The edit's pages must show what the shop's do, while the partners behave like this. */
  const likeTheShop = (
    says: string,
    visits: Visit[],
    partners: Intercept = () => undefined,
  ): Promise<Verdict> =>
    context.relays.partners.during(partners, async () => {
      const lookAll = (side: LabContext): Promise<unknown> =>
        Promise.all(visits.map((visit) => look(side, visit)));
      return same(says, ...(await Promise.all([lookAll(fixedSide(context)), lookAll(context)])));
    });

  const ownPictures: Intercept = ({ path }) => {
    const id = Number(/^\/images\/(\d+)$/.exec(path)?.[1]);
    return id ? { status: 200, body: { id, available: id !== 6, width: 100 * id, height: 300 } } : undefined;
  };
  const items = [{ item: 5 }, { item: 6 }, { item: 12 }, { item: 9999 }];
  yield await likeTheShop(
    'Other items, asked for at once, have their own picture and tags',
    items,
    ownPictures,
  );

  const abroad = ['de-DE', 'en-GB'].map((language) => ({
    item: 3,
    headers: { 'accept-language': language },
  }));
  yield await likeTheShop('Visitors with other languages get their own region', abroad);

  const visitors = [player.token, 'expired', ''].map((given) => ({
    item: 3,
    headers: { cookie: `spanlab_token=${given}` },
  }));
  yield await likeTheShop('Only a visitor with a valid sign-in can buy', visitors);

  await callGateway(context, { method: 'DELETE', path: `/users/${player.id}`, headers: signedIn(player) });
  yield await likeTheShop('A player who has been deleted no longer can', visitors.slice(0, 1));

  const failing = ['/images/8', '/tags/9', '/locales/fr'];
  const unlucky = [{ item: 8 }, { item: 9 }, { item: 10, headers: { 'accept-language': 'fr' } }];
  yield await likeTheShop('When a partner fails, the page says so', unlucky, ({ path }) =>
    failing.includes(path) ? { status: 503, body: { detail: OUTAGE } } : undefined,
  );
  yield await likeTheShop('Once that partner is back, so is the page', unlucky);

  const reload = [{ item: 5, headers: { 'cache-control': 'no-cache' } }];
  yield await likeTheShop('A reload without the cache shows what the partners say now', reload, ({ path }) =>
    path === '/tags/5' ? { status: 200, body: { tags: ['new today'] } } : undefined,
  );
}
