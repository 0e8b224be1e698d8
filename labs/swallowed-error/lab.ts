import {
  collectTraces,
  distinct,
  exchange,
  jsonOf,
  type LabDefinition,
  merge,
  newPlayer,
  onSide,
  percent,
  purchase,
  type Reply,
  settledOrders,
  type TraceEvidence,
} from '@spanlab/labs/kit';
import { errorLines, hasAllArrived, isMarked } from './marks.js';
import { incident } from './incident.js';
import { promises } from './promises.js';

/** The coupon is worth more than product 1, and less than product 12. */
const isDoomed = (index: number): boolean => index % 2 === 0;

export const lab: LabDefinition<'found' | 'reported' | 'logged' | 'falseAlarms' | 'failed'> = {
  position: 10,
  kind: 'instrumentation',
  app: 'orders',
  standsFor: 'apps/orders/src/checkout/attempt.ts',
  formerImports: { './failure.fixed.js': 'apps/orders/src/checkout/attempt.ts' },
  switches: 'request',
  needs: ['gateway', 'orders', 'leaderboard', 'partners'],
  measures: {
    found: { label: 'Failures that mark a span of orders', unit: '%', better: 'higher' },
    reported: { label: "Failures reported once, with the response's trace id", unit: '%', better: 'higher' },
    logged: { label: 'Failures logged as errors, with that trace id', unit: '%', better: 'higher' },
    falseAlarms: { label: 'Good orders marked as errors', better: 'lower' },
    failed: { label: 'Failed requests' },
  },
  broken: {
    rules: ['unmarked-error'],
    expect: {
      'Requests fail, with no failed span or error report': ({ failed, found, reported }) =>
        failed > 0 && found + reported === 0,
    },
  },
  fixed: {
    expect: {
      'Every failure marks a span as an error': ({ found }) => found === 100,
      "Every failure is reported once, with its response's trace id": ({ reported }) => reported === 100,
      'Every failure is logged as an error, with that trace id': ({ logged }) => logged === 100,
      'No successful order is marked as an error': ({ falseAlarms }) => falseAlarms === 0,
    },
  },
  benchmark: {
    method:
      'Every second order uses a coupon that is worth more than its product. Each refusal is then looked up by the trace id in its body.',
  },
  incident,
  promises,

  async observe(context) {
    const player = await newPlayer(context);
    const { replies } = await exchange(context, {
      url: context.stack.urls.gateway,
      ...context.size({ lab: { requests: 10, connections: 5 }, bench: { requests: 60, connections: 10 } }),
      request: (index) =>
        purchase(player, onSide(context, '/orders'), {
          productId: isDoomed(index) ? 1 : 12,
          coupon: 'WELCOME',
        }),
    });
    await settledOrders(context, player);

    const refused = replies.filter(({ status }) => status >= 400);
    const failures = await collectTraces(
      context,
      refused.map((reply) => jsonOf<{ traceId?: string }>(reply)?.traceId),
      hasAllArrived,
    );
    const successes = await collectTraces(
      context,
      replies.filter(({ status }) => status < 400).map((reply) => reply.traceId),
    );

    const share = (test: (trace: TraceEvidence) => boolean): number =>
      percent(failures.filter(test).length, failures.length);
    return {
      measures: {
        found: share(isMarked),
        reported: share(({ errors }) => errors.length === 1),
        logged: share(({ logs }) => errorLines(logs).length > 0),
        falseAlarms: successes.filter((trace) => isMarked(trace) || trace.errors.length > 0).length,
        failed: refused.length,
      },
      exhibit: {
        kind: 'tally',
        title: 'What the refused orders left behind',
        words: ['found', 'missing'],
        rows: Object.entries<(trace: TraceEvidence) => boolean>({
          'A failed span in orders': isMarked,
          'An error in the logs': ({ logs }) => errorLines(logs).length > 0,
          'A report in the error tracker': ({ errors }) => errors.length > 0,
        }).map(([label, test]) => ({ label, total: failures.length, found: failures.filter(test).length })),
      },
      evidence: merge([...failures, ...successes]),
      answer: distinct(replies.map(whatTheBuyerSees)),
      stored: true,
    };
  },
};

function whatTheBuyerSees(reply: Reply): object {
  const { detail, totalCents } = jsonOf<{ detail?: string; totalCents?: number }>(reply) ?? {};
  return { doomed: isDoomed(reply.index), status: reply.status, detail, totalCents };
}
