import {
  ask,
  finalEvidence,
  holds,
  newTrace,
  PATIENT_EXPORT,
  type PromiseContext,
  same,
  send,
  type Sent,
  settle,
  serverSpanOf,
  startDrill,
  tracesOf,
  type Verdict,
} from '@spanlab/labs/kit';
const RARE = 30;
const ORDINARY = 200;
/** A sample of half exceeds this fewer than one time in a billion. */
const MOST_KEPT = 145;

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
  const kept = keptOf(ordinary, 500);
  yield holds(
    'After an incident, ordinary traces are sampled again',
    kept <= MOST_KEPT,
    `about half of ${ORDINARY} at most`,
    kept,
  );
}
