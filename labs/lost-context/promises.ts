import {
  buy,
  callGateway,
  executeSql,
  fixedSide,
  holds,
  type Intercept,
  newPlayer,
  newTrace,
  onSide,
  type Order,
  type PromiseContext,
  purchase,
  type RelayedCall,
  same,
  send,
  type Sent,
  settle,
  signedIn,
  type Verdict,
} from '@spanlab/labs/kit';

/** Stores the next jobs as the broken file did: with their payload and nothing else. */
const AS_BEFORE_THE_FIX = `
  CREATE FUNCTION strip() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    NEW.data := jsonb_build_object('envelope', jsonb_build_object('payload', NEW.data #> '{envelope,payload}', 'isBroken', true));
    RETURN NEW;
  END $$;
  CREATE TRIGGER strip BEFORE INSERT ON pgboss.job FOR EACH ROW WHEN (NEW.name = 'deliveries') EXECUTE FUNCTION strip()`;

/** Orders has a queue of its own here. Each delivery ends in one call to the leaderboard, which a relay sees. */
export async function* promises(context: PromiseContext): AsyncIterable<Verdict> {
  const { stack, relays, signal } = context;
  const player = await newPlayer(context);
  const statusOf = async ({ answer }: Sent<Order>): Promise<string> =>
    (await callGateway<Order>(context, { path: `/orders/${answer.body.id}`, headers: signedIn(player) }))
      .status;

  const tenants = ['north', 'south', 'west'];
  const calls: RelayedCall[] = [];
  const callsFor = ({ answer }: Sent<Order>): RelayedCall[] =>
    calls.filter(({ path }) => path.endsWith(answer.body.id));
  const record: Intercept = (call) => void calls.push(call);
  const place = (headers: Record<string, string>): Promise<Sent<Order>> => {
    const request = purchase(player, onSide(context, '/orders'), { productId: 3 });
    return send<Order>(context, stack.urls.gateway, {
      ...request,
      headers: { ...request.headers, ...headers },
    });
  };
  const unsampled = newTrace();

  let hasFailed = false;
  const failOnce: Intercept = (call) => {
    if (hasFailed) return record(call);
    hasFailed = true;
    return { status: 503, body: { detail: 'Restarting.' } };
  };
  // The others are placed while the first waits for its retry.
  const [retried, notSampled, ...orders] = await relays.leaderboard.during(failOnce, async () => {
    const first = await buy(context, player, { productId: 4 });
    await settle(async () => hasFailed, signal);
    const others = await Promise.all([
      place({ traceparent: unsampled.traceparent.replace(/01$/, '00') }),
      ...tenants.map((tenant) => place({ baggage: `tenant=${tenant}` })),
    ]);
    const isOver = async (order: Sent<Order>): Promise<boolean> => (await statusOf(order)) !== 'pending';
    await settle(async () => (await Promise.all([first, ...others].map(isOver))).every(Boolean), signal);
    return [first, ...others] as const;
  });
  yield same(
    'Each delivery runs once',
    [1, 1, 1],
    orders.map((order) => callsFor(order).length),
  );
  const passedOn = orders.map(
    (order) => /\btenant=(\w+)/.exec(String(callsFor(order)[0]?.headers.baggage))?.[1],
  );
  yield same("Orders placed at once each pass on all of their own request's baggage", tenants, passedOn);

  const traceId = orders[0]?.traceId ?? '';
  let orphans: string[] = [];
  await settle(async () => {
    const { spans } = await context.inspector.trace(traceId);
    const ids = new Set(spans.map(({ spanId }) => spanId));
    orphans = spans.flatMap(({ name, parentSpanId }) => (!parentSpanId || ids.has(parentSpanId) ? [] : name));
    const isLinkedRoot = !callsFor(orders[0] as Sent<Order>)[0]?.headers.traceparent?.includes(traceId);
    return orphans.length === 0 && (isLinkedRoot || spans.some(({ name }) => name === 'deliver order'));
  }, signal);
  yield same("No span in the order's trace names a parent that does not exist", [], orphans);

  const quiet = String(callsFor(notSampled)[0]?.headers.traceparent);
  // A linked root makes a decision of its own.
  const [, itsTrace, , flags = ''] = quiet.split('-');
  yield holds(
    'A job adds no spans to a trace that was not sampled',
    itsTrace !== unsampled.traceId || parseInt(flags, 16) % 2 === 0,
    'a traceparent that ends in 00',
    quiet,
  );

  yield same(
    'A delivery that fails is tried again',
    { tries: 2, status: 'delivered' },
    { tries: 1 + callsFor(retried).length, status: await statusOf(retried) },
  );

  await executeSql(stack.databaseUrl, AS_BEFORE_THE_FIX);
  const old = await relays.leaderboard.during(record, async () => {
    const order = await buy(fixedSide(context), player, { productId: 5 });
    await settle(async () => (await statusOf(order)) !== 'pending', signal);
    return order;
  });
  const status = await statusOf(old);
  yield same('A job that was queued before the fix, with no context, is delivered', 'delivered', status);

  const joined = String(callsFor(old)[0]?.headers.traceparent).split('-')[1];
  const isStrangers = calls.some(
    (call) => !callsFor(old).includes(call) && call.headers.traceparent?.includes(`-${joined}-`),
  );
  yield holds(
    "It joins no other order's trace",
    !isStrangers,
    'a trace of its own',
    `${joined}, which an earlier order began`,
  );
}
