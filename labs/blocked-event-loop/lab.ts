import { setTimeout as pause } from 'node:timers/promises';
import { ask, atLeastTimes, finalEvidence, type LabDefinition } from '@spanlab/labs/kit';
import { browseDuring } from './bystanders.js';
import { shareOnTheLoop, signIn, signUp, startCopy, THRESHOLD_MS } from './copy.js';
import { exhibitOf, pairIn, stallOn } from './evidence.js';
import { incident } from './incident.js';
import { promises } from './promises.js';

const SIGN_INS = 5;
const BETWEEN_MS = 100;

export const lab: LabDefinition<'onLoop' | 'stalls' | 'p50' | 'p99' | 'errors'> = {
  position: 17,
  kind: 'production',
  app: 'orders',
  standsFor: 'apps/orders/src/users/passwords.ts',
  switches: 'process',
  needs: ['orders', 'leaderboard'],
  measures: {
    onLoop: { label: "A sign-in's processor time on the event loop", unit: '%', better: 'lower' },
    stalls: { label: 'Sign-ins reported for a stall', better: 'lower' },
    p50: { label: 'Response time of another route, p50', unit: 'ms', better: 'lower' },
    p99: { label: 'Response time of another route, p99', unit: 'ms', better: 'lower' },
    errors: { label: 'Failed requests', better: 'lower' },
  },
  broken: {
    rules: ['blocked-event-loop'],
    expect: { "Most of a sign-in's work is on the event loop": ({ onLoop }) => onLoop > 50 },
  },
  fixed: {
    expect: {
      "Most of a sign-in's work is off the event loop": ({ onLoop }) => onLoop < 50,
      'No request fails': ({ errors }) => errors === 0,
    },
  },
  // On a busy machine a first request stalls the loop too, while its code is compiled.
  isSymptom: ({ route, evidence }) => route === 'POST /credentials' && evidence.traces > 1,
  benchmark: {
    method:
      `A temporary instance of orders takes sign-ins one after another, ${BETWEEN_MS} ms apart. Meanwhile a product is asked ` +
      `for every 20 ms, and those requests are timed. The stall threshold is ${THRESHOLD_MS} ms, and its reports are rate-limited.`,
    targets: ({ broken, fixed }) => [
      atLeastTimes("Fixed is at least 5× faster at the other route's p50", broken.p50 / fixed.p50, 5),
    ],
  },
  incident,
  promises,

  async observe(context) {
    const { requests } = context.size({
      lab: { requests: SIGN_INS, connections: 1 },
      bench: { requests: 20, connections: 1 },
    });
    // The shop's own code stores the hash, as it did for every player before this deployment.
    const [{ copy, inspector }, account] = await Promise.all([
      startCopy(context),
      signUp(context, context.stack.urls.orders),
    ]);
    const tryPassword = (n: number): Promise<number> =>
      signIn(context, copy.url, n === 0 ? account : { ...account, password: `mistyped-${n}` });
    for (let n = 0; n < 20; n++) await ask(context, copy, '/products/2');

    const sinceMs = Date.now();
    const statuses: number[] = [];
    const signIns = async (): Promise<void> => {
      for (let n = 0; n < Math.min(requests, 100); n++) {
        // Some requests are always under way when a sign-in arrives.
        const [status] = await Promise.all([
          tryPassword(n),
          ...[3, 4, 5].map((id) => ask(context, copy, `/products/${id}`)),
        ]);
        statuses.push(status);
        await pause(BETWEEN_MS);
      }
    };
    const load = await browseDuring(context, copy, signIns());
    const onLoop = await shareOnTheLoop(context, copy, async () => [
      await tryPassword(-1),
      await tryPassword(-2),
    ]);

    const all = await finalEvidence(copy, inspector);
    const evidence = { ...all, spans: all.spans.filter(({ startMs }) => startMs >= sinceMs) };
    const served = evidence.spans.filter(({ kind }) => kind === 'server');
    const pair = pairIn(served);
    const drawn = [pair.victim?.traceId, pair.signIn?.traceId];
    return {
      measures: {
        onLoop,
        stalls: served.filter((span) => span.name === 'POST /credentials' && stallOn(span)).length,
        p50: load.p50,
        p99: load.p99,
        errors: load.errors,
      },
      evidence,
      exhibit: exhibitOf(evidence, pair),
      sample: evidence.spans.filter(({ traceId }) => drawn.includes(traceId)),
      answer: statuses,
      load,
    };
  },
};
