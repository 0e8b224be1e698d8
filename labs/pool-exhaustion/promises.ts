import { setTimeout as pause } from 'node:timers/promises';
import {
  buy,
  countOrders,
  executeSql,
  holds,
  newPlayer,
  type Order,
  type PromiseContext,
  same,
  type Sent,
  type Verdict,
} from '@spanlab/labs/kit';

/** More than the pool's five connections. */
const CROWD = 8;
/** Less than the 3 s after which orders gives a payment up. */
const MOST_HELD_MS = 2500;
const SLOW_PAYMENT_MS = 1200;

const REFUSE_JOBS = `
  CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'The queue is full'; END $$;
  CREATE TRIGGER refuse BEFORE INSERT ON pgboss.job FOR EACH ROW EXECUTE FUNCTION refuse()`;

/** Orders has a database of its own here, so these failures reach nobody else. */
export async function* promises(context: PromiseContext): AsyncIterable<Verdict> {
  const { partners } = context.relays;
  const [buyer, other] = await Promise.all([newPlayer(context), newPlayer(context)]);

  /** What the buyer is told, and what is left behind. */
  async function outcomeOf(work: () => Promise<Sent<Order>>): Promise<object> {
    const before = await countOrders(context, buyer);
    const { status } = (await work()).answer;
    return { status, ordersStored: (await countOrders(context, buyer)) - before };
  }
  const buyOne = (): Promise<Sent<Order>> => buy(context, buyer, { productId: 4 });

  for (const [how, status] of [
    ['is declined', 402],
    ['fails', 503],
  ] as const) {
    const refused = await partners.during(
      () => ({ status, body: { detail: 'No.' } }),
      () => outcomeOf(buyOne),
    );
    yield same(
      `When the payment ${how}, the buyer is refused and no order exists`,
      { status: 503, ordersStored: 0 },
      refused,
    );
  }

  let early = 0;
  const stored = await countOrders(context, buyer);
  await partners.during(async () => {
    await pause(SLOW_PAYMENT_MS);
    early = (await countOrders(context, buyer).catch(() => stored)) - stored;
    return undefined;
  }, buyOne);
  yield holds(
    'No order exists before its payment is authorised',
    early === 0,
    '0 orders',
    `${early} while the payment was under way`,
  );

  const charges: number[] = [];
  const everyoneIsPaying = Promise.withResolvers<undefined>();
  let [paying, mostAtOnce] = [0, 0];
  const replies = await partners.during(
    async ({ body }) => {
      charges.push((JSON.parse(String(body)) as { amountCents: number }).amountCents);
      mostAtOnce = Math.max(mostAtOnce, ++paying);
      if (paying === CROWD) everyoneIsPaying.resolve(undefined);
      await Promise.race([everyoneIsPaying.promise, pause(MOST_HELD_MS, undefined, { ref: false })]);
      everyoneIsPaying.resolve(undefined);
      paying--;
      return undefined;
    },
    // Two buyers may choose the same key.
    () =>
      Promise.all(
        Array.from({ length: CROWD }, (_, n) =>
          buy(context, n % 2 ? buyer : other, { productId: 5 + n }, `key-${n >> 1}`),
        ),
      ),
  );
  const ascending = (amounts: number[]): number[] => amounts.toSorted((a, b) => a - b);
  yield same(
    'Each purchase is charged once, for its own total',
    {
      statuses: replies.map(() => 201),
      charges: ascending(replies.map(({ answer }) => answer.body.totalCents)),
    },
    { statuses: replies.map(({ answer }) => answer.status), charges: ascending(charges) },
  );
  yield holds(
    "Buyers do not wait for each other's payments",
    mostAtOnce >= CROWD,
    `${CROWD} payments at once`,
    mostAtOnce,
  );

  const twice = await Promise.all([1, 2].map(() => buy(context, buyer, { productId: 3 }, 'double-click')));
  yield same(
    'The same purchase sent twice at once makes one order',
    { bothSucceed: true, orders: 1 },
    {
      bothSucceed: twice.every(({ answer }) => answer.status < 300),
      orders: new Set(twice.map(({ answer }) => answer.body.id)).size,
    },
  );

  await executeSql(context.stack.databaseUrl, REFUSE_JOBS);
  yield same(
    'When its delivery cannot be queued, the order is not stored either',
    { status: 500, ordersStored: 0 },
    await outcomeOf(buyOne),
  );
}
