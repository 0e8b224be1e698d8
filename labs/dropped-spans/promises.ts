import type { Stats } from '@spanlab/receiver/protocol';
import {
  ask,
  type CopyOptions,
  finalEvidence,
  holds,
  PATIENT_EXPORT,
  type PromiseContext,
  same,
  settle,
  startRelay,
  type Verdict,
} from '@spanlab/labs/kit';
import { stopDuringRequest } from './held-request.js';

const REQUESTS = 60;
/** Longer than the sleep that a SIGTERM handler is usually given. */
const SLOW_CLIENT_MS = 3500;
const FLOOD = 250_000;
const MOST_HELD = 200_000;

export async function* promises(context: PromiseContext): AsyncIterable<Verdict> {
  const inspector = await context.startInspector();
  let exports = 0;
  const collector = await startRelay(context, inspector.url, () => exports++);
  const options: CopyOptions = {
    app: 'partners',
    inspector: { ...inspector, url: collector.url },
    preload: [context.sideFile],
    env: PATIENT_EXPORT,
  };
  const copy = await context.launch(options);
  const received = async (): Promise<number> => (await inspector.get<Stats>('/api/stats')).received.spans;

  await Promise.all(Array.from({ length: REQUESTS }, (_, n) => ask(context, copy, `/tags/${n + 1}`)));
  await settle(async () => (await received()) > 0, context.signal);
  yield holds(
    'Spans are exported while the service runs, not only at its end',
    (await received()) > 0,
    'some spans',
    'none',
  );

  const payment = { reference: 'slow', amountCents: 1 };
  const { answer, exitCode } = await stopDuringRequest(context, copy, '/payments', payment, SLOW_CLIENT_MS);
  const servers = (await finalEvidence(copy, inspector)).spans.filter(({ kind }) => kind === 'server');
  const count = (route: string): number =>
    servers.filter(({ attributes }) => attributes['http.route'] === route).length;

  yield same('Other requests are traced too, with their route', REQUESTS, count('/tags/:id'));
  yield same(
    'A request that ends seconds after SIGTERM is answered and traced',
    { answer: { reference: 'slow', status: 'authorised' }, serverSpans: 1 },
    { answer, serverSpans: count('/payments') },
  );
  yield same('The process then exits by itself, with code 0', 0, exitCode);
  yield holds(
    'Spans travel in batches',
    exports < REQUESTS,
    `fewer than ${REQUESTS} exports for ${REQUESTS} requests`,
    exports,
  );

  const silent = (): Promise<undefined> => new Promise(() => {});
  const { held } = await collector.during(silent, async () => {
    const flooded = await context.launch({ ...options, entry: context.file('../flood') });
    await ask(context, flooded, `/flood/${FLOOD}`);
    return (await ask(context, flooded, '/held')).answer.body;
  });
  yield holds(
    'While the collector is down, the queue has a limit',
    Number(held) <= MOST_HELD,
    `at most ${MOST_HELD} of ${FLOOD} spans held in memory`,
    Number(held),
  );
}
