import type { Span } from '@spanlab/doctor';
import {
  atLeastTimes,
  collectTraces,
  countRounds,
  distinct,
  exchange,
  type Exchange,
  type LabDefinition,
  merge,
  newPlayer,
  onSide,
  partnerCalls,
  type Size,
} from '@spanlab/labs/kit';
import { itemIn } from './item.js';
import { promises } from './promises.js';

const ONE_VISIT = { requests: 1, connections: 1 };

export const lab: LabDefinition<'p50' | 'imageChecks' | 'coldImageChecks' | 'rounds' | 'errors'> = {
  position: 7,
  kind: 'latency',
  app: 'web',
  standsFor: 'apps/web/src/items/loading.ts',
  formerImports: { './loading.fixed': 'apps/web/src/items/loading.ts' },
  switches: 'request',
  needs: ['web', 'gateway', 'orders', 'partners'],
  measures: {
    p50: { label: 'Time to first byte, p50 (simulated partners)', unit: 'ms', better: 'lower' },
    imageChecks: { label: 'Image checks for one visit', better: 'lower' },
    coldImageChecks: { label: 'Image checks on a cold cache', better: 'lower' },
    rounds: { label: 'Rounds of partner calls', better: 'lower' },
    errors: { label: 'Failed requests', better: 'lower' },
  },
  broken: {
    rules: ['duplicate-call'],
    expect: {
      'Every visit checks the image twice': ({ imageChecks }) => imageChecks === 2,
      'Its four partner calls run in turn': ({ rounds }) => rounds === 4,
    },
  },
  fixed: {
    expect: {
      'On a cold cache, the trace shows one image check': ({ coldImageChecks }) => coldImageChecks === 1,
      'Its partner calls overlap, in at most two rounds': ({ rounds }) => rounds >= 1 && rounds <= 2,
      'No request fails': ({ errors }) => errors === 0,
    },
  },
  steps: [
    {
      id: 'cold',
      label: 'The fixed page with a cold cache on every visit',
      rules: [],
      expect: { 'Every visit checks the image once': ({ imageChecks }) => imageChecks === 1 },
    },
  ],
  benchmark: {
    method:
      '`GET /items/3` on web as a signed-in player, timed to the first byte; rps counts whole pages. The image host has a simulated delay of 300 ms, and locale and tags 100 ms each. The cold side sends `Cache-Control: no-cache`, which goes around the image cache.',
    targets: ({ broken, fixed, steps: { cold } }) => [
      atLeastTimes('The first byte comes at least 10× sooner', broken.p50 / fixed.p50, 10),
      atLeastTimes('The same with a cold cache', broken.p50 / (cold?.p50 ?? NaN), 10),
    ],
  },
  promises,

  async observe(context) {
    const { token } = await newPlayer(context);
    const variant = context.step ? 'fixed' : context.variant;
    const visit = (size: Size, cold: boolean): Promise<Exchange> =>
      exchange(context, {
        url: context.stack.urls.web,
        ...size,
        clock: 'first-byte',
        request: () => ({
          path: onSide({ ...context, variant }, '/items/3'),
          headers: { cookie: `spanlab_token=${token}`, ...(cold && { 'cache-control': 'no-cache' }) },
        }),
        // A streamed page has sent its 200 before anything can fail.
        accept: (status, body) => status === 200 && itemIn({ body }) !== undefined,
      });

    const cold = await visit(ONE_VISIT, true);
    // Fills the cache, if this side has one.
    if (!context.step) await visit(ONE_VISIT, false);
    const size = context.size({
      lab: { requests: 3, connections: 1 },
      check: ONE_VISIT,
      bench: { requests: variant === 'fixed' ? 20 : 10, connections: 1 },
    });
    const { load, replies, wire } = await visit(size, context.step === 'cold');

    const all = [...cold.replies, ...replies];
    const traces = await collectTraces(
      context,
      all.map((reply) => reply.traceId),
    );
    const [coldCalls = [], ...calls] = traces.map(({ spans }) => partnerCalls(spans));
    const onTheWire = wire && cold.wire && wire.partnerCalls + cold.wire.partnerCalls;
    return {
      measures: {
        p50: load.p50,
        imageChecks: Math.max(...calls.map(countImageChecks)),
        coldImageChecks: countImageChecks(coldCalls),
        rounds: countRounds(coldCalls),
        errors: load.errors + cold.load.errors,
      },
      evidence: merge(traces.toReversed()),
      answer: distinct(all.map(itemIn)),
      stored: true,
      load,
      hiddenCalls: onTheWire === undefined ? undefined : onTheWire - coldCalls.length - calls.flat().length,
    };
  },
};

function countImageChecks(calls: Span[]): number {
  return calls.filter(({ attributes }) => String(attributes['url.full']).includes('/images/')).length;
}
