import {
  ask,
  finalEvidence,
  holds,
  type Inspector,
  type Intercept,
  newTrace,
  PATIENT_EXPORT,
  type PromiseContext,
  same,
  send,
  type Sent,
  settle,
  serverSpanOf,
  startDrill,
  startRelay,
  tracesOf,
  type Verdict,
} from '@spanlab/labs/kit';

const RARE = 30;
const ORDINARY = 200;
/** A sample of half exceeds this fewer than one time in a billion. */
const MOST_KEPT = 145;
const FLOOD = 50_000;
/** Room for an export queue, and for a buffer that has a limit. */
const MOST_HELD = 20_000;

export async function* promises(context: PromiseContext): AsyncIterable<Verdict> {
  const inspector = await context.startInspector();
  const copy = await context.launch({
    app: 'partners',
    inspector,
    preload: [context.sideFile],
    env: PATIENT_EXPORT,
  });
  const many = (length: number, one: (n: number) => Promise<Sent>): Promise<Sent[]> =>
    Promise.all(Array.from({ length }, (_, n) => one(n + 1)));
  const fromCaller = (path: string): Promise<Sent> =>
    send(context, copy.url, { path, headers: { traceparent: newTrace().traceparent } });

  await startDrill(context, copy, { mode: 'fail' });
  const failed = await many(RARE, (n) =>
    ask(context, copy, '/payments', { reference: `order-${n}`, amountCents: n }),
  );
  const called = await many(RARE, (n) => fromCaller(`/images/${n}`));
  await startDrill(context, copy, { mode: 'slow', delayMs: 2000 });
  const slow = await many(RARE, () => ask(context, copy, '/locales/en'));
  await send(context, copy.url, { method: 'DELETE', path: '/drill' });
  const ordinary = [];
  // In small groups, so that a busy machine does not make them slow.
  while (ordinary.length < ORDINARY)
    ordinary.push(...(await many(50, (n) => ask(context, copy, `/tags/${n}`))));

  const hasExported = async (): Promise<boolean> =>
    (await inspector.trace(failed[0]?.traceId ?? '0')).spans.length > 0;
  await settle(hasExported, context.signal);
  yield holds(
    'A failed trace is exported while the service runs, not only at its end',
    await hasExported(),
    'its spans',
    'none',
  );

  const traces = tracesOf((await finalEvidence(copy, inspector)).spans);
  const keptOf = (replies: Sent[], belowMs = Infinity): number =>
    replies.filter(
      ({ traceId = '' }) => (serverSpanOf(traces.get(traceId) ?? [])?.durationMs ?? Infinity) < belowMs,
    ).length;

  yield same('Failures on other routes are kept', RARE, keptOf(failed));
  yield same("So are failures in a caller's trace", RARE, keptOf(called));
  yield same('So are slower requests on other routes', RARE, keptOf(slow));
  const sizes = slow.map(({ traceId = '' }) => traces.get(traceId)?.length ?? 0);
  yield holds(
    'A kept trace shows what happened inside its request',
    !sizes.includes(1),
    "the server span, with Express's spans below it",
    'one span alone',
  );
  const kept = keptOf(ordinary, 500);
  yield holds(
    'After an incident, ordinary traces are sampled again',
    kept <= MOST_KEPT,
    `about half of ${ORDINARY} at most`,
    kept,
  );

  const held = await spansHeldAfterFlood(context, inspector);
  yield holds(
    'A trace leaves memory once it is kept or dropped',
    held <= MOST_HELD,
    `at most ${MOST_HELD} of ${FLOOD} finished spans still held`,
    held,
  );
}

async function spansHeldAfterFlood(context: PromiseContext, inspector: Inspector): Promise<number> {
  const collector = await startRelay(context, inspector.url);
  const discard: Intercept = () => ({ status: 200, body: {} });
  return collector.during(discard, async () => {
    const copy = await context.launch({
      app: 'partners',
      inspector: { ...inspector, url: collector.url },
      preload: [context.sideFile],
      entry: context.file('../flood'),
    });
    await ask(context, copy, `/flood/${FLOOD}`);
    let held = 0;
    // A sampler may wait some seconds before it decides.
    await settle(async () => {
      held = Number((await ask(context, copy, '/held')).answer.body.held);
      return held <= MOST_HELD;
    }, context.signal);
    return held;
  });
}
