import type { Span } from '@spanlab/doctor';
import {
  ask,
  distinct,
  endOf,
  holds,
  type Intercept,
  type PromiseContext,
  same,
  type Sent,
  finalEvidence,
  type Verdict,
} from '@spanlab/labs/kit';
import { pathOfQuote, startGateway, USUAL_CALLS, VENDOR } from './copy.js';

const DOWN = { status: 503, body: { detail: 'Too busy.' } };
const BLIPS = 5;
const CROWD = 10;
const LEAST_PAUSE_MS = 25;
const OUTAGE_REQUESTS = 40;
const MOST_CALLS = 12;

export async function* promises(context: PromiseContext): AsyncIterable<Verdict> {
  const { wire, relays } = context;
  const inspector = await context.startInspector();
  const gateway = await startGateway(context, inspector, relays.partners.url);
  const quote = (n: number): Promise<Sent> => ask(context, gateway, pathOfQuote(n));
  const crowd = (): Promise<Sent[]> => Promise.all(Array.from({ length: CROWD }, (_, n) => quote(n)));

  const blips: Sent[] = [];
  for (let n = 0; n < BLIPS; n++) {
    // Enough good requests between two failures for any budget to allow a retry.
    await crowd();
    let calls = 0;
    const failsOnce: Intercept = ({ path }) =>
      path === `/prices/${VENDOR}` && calls++ === 0 ? DOWN : undefined;
    blips.push(await relays.partners.during(failsOnce, () => quote(n)));
  }
  yield same(
    'A call that fails once is tried again',
    [200],
    distinct(blips.map(({ answer }) => answer.status)),
  );

  const before = wire.partnerCalls;
  await relays.partners.during(
    ({ path }) => (path === '/market' ? undefined : DOWN),
    async () => {
      for (let sent = 0; sent < OUTAGE_REQUESTS; sent += CROWD) await crowd();
    },
  );
  const { spans } = await finalEvidence(gateway, inspector);

  const calls = (wire.partnerCalls - before) / OUTAGE_REQUESTS;
  yield holds(
    'When every vendor fails, retries add little to the load',
    calls <= MOST_CALLS,
    `${MOST_CALLS} calls for each request at most, of which ${USUAL_CALLS} are first tries`,
    calls,
  );
  // With jitter some pauses are short.
  const pauses = blips.map(({ traceId }) => pauseIn(spans.filter((span) => span.traceId === traceId)));
  yield holds(
    'It waits before it tries again',
    pauses.filter((ms) => ms >= LEAST_PAUSE_MS).length >= 2,
    `pauses of ${LEAST_PAUSE_MS} ms or more`,
    `${pauses.map(Math.round).join(', ')} ms`,
  );
}

/** From the end of the call that failed to the next one that the request makes. */
function pauseIn(trace: Span[]): number {
  const calls = trace.filter(({ kind }) => kind === 'client').sort((a, b) => a.startMs - b.startMs);
  const failed = calls.find(({ status }) => status === 'error');
  const next = failed && calls.find((call) => call !== failed && call.startMs >= endOf(failed) - 1);
  return failed && next ? Math.max(0, next.startMs - endOf(failed)) : 0;
}
