import {
  buy,
  executeSql,
  type LabContext,
  type Order,
  type Sent,
  settle,
  countOrders,
  fixedSide,
  holds,
  type Intercept,
  newPlayer,
  NO_EVIDENCE,
  type PromiseContext,
  same,
  type TraceEvidence,
  type Verdict,
} from '@spanlab/labs/kit';
import { errorLines, hasAllArrived, isMarked } from './marks.js';

export async function* promises(context: PromiseContext): AsyncIterable<Verdict> {
  const { partners } = context.relays;
  const player = await newPlayer(context);

  const outage: Intercept = () => ({ status: 503, body: { detail: 'Closed for the day.' } });
  const [shops, failed] = await partners.during(
    outage,
    async () =>
      [
        await buy(fixedSide(context), player, { productId: 12, coupon: 'WELCOME' }),
        await buy(context, player, { productId: 12, coupon: 'WELCOME' }),
      ] as const,
  );
  yield same(
    'A failed payment is still answered as an outage, not as a bad coupon',
    shops.answer,
    failed.answer,
  );

  const before = context.wire.partnerCalls;
  const refused = await buy(context, player, { productId: 1, coupon: 'WELCOME' });
  const good = await buy(context, player, { productId: 7 });
  yield same(
    'A refused order and a good one make one payment and one order',
    { payments: 1, orders: 1 },
    { payments: context.wire.partnerCalls - before, orders: await countOrders(context, player) },
  );

  const [ofRefusal, ofGood, ofOutage, ofShops] = await Promise.all([
    traceOf(context, refused),
    traceOf(context, good),
    traceOf(context, failed),
    traceOf(context, shops),
  ]);

  const told = JSON.stringify([
    ofRefusal.errors,
    errorLines(ofRefusal.logs),
    ofRefusal.spans.map(({ events }) => events),
  ]);
  const cause = 'Product 1 would cost -250 cents';
  const reported = ofRefusal.errors.map(({ message }) => message).join('; ');
  yield holds(
    "The failure's trace, log or report gives its real cause",
    told.includes(cause),
    cause,
    reported || 'no report',
  );

  yield same(
    'Another failure is still marked, and reported no more often',
    { marked: true, reports: ofShops.errors.length },
    { marked: isMarked(ofOutage), reports: ofOutage.errors.length },
  );
  yield same(
    'A good order logs no error',
    [],
    errorLines(ofGood.logs).map(({ body }) => body),
  );

  const ownSpans = ({ spans }: TraceEvidence): number =>
    spans.filter(({ name }) => name === 'check out').length;
  yield same(
    'Every checkout still has its `check out` span',
    [1, 1, 1],
    [ofRefusal, ofGood, ofOutage].map(ownSpans),
  );

  await executeSql(context.stack.databaseUrl, 'ALTER TABLE "Order" ADD CHECK (false) NOT VALID');
  const { status } = (await buy(context, player, { productId: 12, coupon: 'WELCOME' })).answer;
  yield same('A write that fails is still answered as a fault of ours', 500, status);
}

/** A call that the relay answered has no span on the other side, so such a trace never looks whole. */
async function traceOf(
  { inspector, signal }: LabContext,
  { traceId = '' }: Sent<Order>,
): Promise<TraceEvidence> {
  let trace = NO_EVIDENCE;
  await settle(async () => {
    trace = await inspector.trace(traceId);
    return (
      hasAllArrived(trace) &&
      trace.spans.some(({ service, kind }) => service === 'orders' && kind === 'server')
    );
  }, signal);
  return trace;
}
