import {
  ask,
  type Copy,
  distinct,
  exchange,
  finalEvidence,
  formatNumber,
  type LabContext,
  type LabDefinition,
  type Relay,
  type Reply,
  send,
  type Size,
  startDrill,
  startRelay,
} from '@spanlab/labs/kit';
import { setTimeout as pause } from 'node:timers/promises';
import { pathOfQuote, startGateway, USUAL_CALLS, VENDOR } from './copy.js';
import { incident } from './incident.js';
import { promises } from './promises.js';

const CALM: Size = { requests: 10, connections: 5 };
/** Long enough for a circuit breaker to try again. */
const RECOVERY_MS = 12_000;

export const lab: LabDefinition<'during' | 'failing' | 'before' | 'after' | 'p50' | 'recovered'> = {
  position: 20,
  kind: 'production',
  app: 'gateway',
  standsFor: 'apps/gateway/src/quotes/gather-offers.ts',
  switches: 'process',
  needs: ['gateway', 'partners'],
  measures: {
    during: { label: 'Partner calls for each request, during the outage', better: 'lower' },
    failing: { label: 'Of those, to the failing vendor', better: 'lower' },
    before: { label: 'Partner calls for each request, before it' },
    after: { label: 'Partner calls for each request, after it' },
    p50: { label: 'Time to fail, p50 (simulated partners)', unit: 'ms', better: 'lower' },
    recovered: { label: 'Requests that succeed after it', unit: '%', better: 'higher' },
  },
  broken: {
    rules: ['failing-call'],
    expect: { 'The failing vendor gets nine times its usual load': ({ failing }) => failing === 9 },
  },
  fixed: {
    expect: {
      'The failing vendor is tried at most three times for a request': ({ failing }) => failing <= 3,
      'The healthy partners get no more than their usual load': ({ during, failing }) =>
        during - failing < USUAL_CALLS - 0.9,
      'Quotes work again when the vendor recovers': ({ recovered, after }) =>
        recovered === 100 && after <= USUAL_CALLS,
    },
  },
  // A call that is tried a second or a third time is a finding too, and is what retries are for.
  isSymptom: ({ evidence }) => evidence.count > 2,
  benchmark: {
    method:
      '`GET /quotes` on a temporary instance of the gateway, before, during and after a drill in which one of three vendors ' +
      'answers 503 after its simulated delay of 100 ms. A relay counts the calls.',
  },
  incident,
  promises,

  async observe(context) {
    const size = context.size({
      lab: { requests: 30, connections: 15 },
      bench: { requests: 100, connections: 15 },
    });
    const inspector = await context.startInspector();
    let partners: Copy | undefined = undefined;
    const relay = await startRelay(context, () => partners?.url);
    const launches = [
      context.launch({ app: 'partners', inspector }),
      startGateway(context, inspector, relay.url),
    ] as const;
    await Promise.allSettled(launches);
    const gateway = await launches[1];
    partners = await launches[0];

    const before = await sendQuotes(context, gateway, relay, CALM);
    await startDrill(context, partners, { mode: 'overload', vendor: VENDOR });
    const during = await sendQuotes(context, gateway, relay, size);
    await send(context, partners.url, { method: 'DELETE', path: '/drill' });
    for (const deadline = Date.now() + RECOVERY_MS; Date.now() < deadline; await pause(250)) {
      if ((await ask(context, gateway, pathOfQuote(0))).answer.status === 200) break;
    }
    const after = await sendQuotes(context, gateway, relay, CALM);

    await partners.stop();
    const evidence = await finalEvidence(gateway, inspector);
    const phases = Object.entries({ 'Before the outage': before, 'During it': during, 'After it': after });
    return {
      measures: {
        during: during.calls,
        failing: during.failing,
        before: before.calls,
        after: after.calls,
        p50: during.p50,
        recovered: (100 * after.replies.filter(({ status }) => status === 200).length) / CALM.requests,
      },
      evidence,
      exhibit: {
        kind: 'bars',
        withTrace: true,
        title: `Partner calls for each request, around an outage of the vendor ${VENDOR}`,
        bars: phases.map(([label, { calls }]) => ({ label, value: calls, text: formatNumber(calls) })),
      },
      sample: evidence.spans.filter(({ traceId }) => traceId === during.replies[0]?.traceId),
      answer: {
        before: before.replies.map(({ body }) => body),
        failsDuringTheOutage: distinct(during.replies.map(({ status }) => status >= 500)),
        after: after.replies.map(({ body }) => body),
      },
    };
  },
};

interface Phase {
  /** For each request. */
  calls: number;
  failing: number;
  p50: number;
  replies: Reply[];
}

async function sendQuotes(context: LabContext, gateway: Copy, relay: Relay, size: Size): Promise<Phase> {
  const paths: string[] = [];
  const { load, replies } = await relay.during(
    ({ path }) => void paths.push(path),
    () =>
      exchange(context, {
        url: gateway.url,
        ...size,
        request: (n) => ({ path: pathOfQuote(n) }),
        accept: () => true,
      }),
  );
  const failing = paths.filter((path) => path === `/prices/${VENDOR}`).length / size.requests;
  return { calls: paths.length / size.requests, failing, p50: load.p50, replies };
}
