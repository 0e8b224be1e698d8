import { collectTraces, merge } from '../evidence/traces.js';
import type { Lab, TraceEvidence } from '../lab.js';
import { percent } from '../load/statistics.js';
import { newPlayer } from '../requests/gateway.js';
import { purchase, settledOrders } from '../requests/orders.js';
import { distinct, exchange, jsonOf, onSide, type Reply } from '../requests/replies.js';

const ID = 'swallowed-error';
const ERROR_SEVERITY = 17;

/** The coupon is worth more than product 1, and less than product 12. */
const isDoomed = (index: number): boolean => index % 2 === 0;

export const lab: Lab<'found' | 'reported' | 'logged' | 'falseAlarms' | 'failed'> = {
  id: ID,
  position: 6,
  title: 'The failure that looks healthy',
  kind: 'instrumentation',
  symptom:
    'Players say that the welcome coupon fails on the cheapest item. A search for failed traces is empty, and so is the error tracker.',
  hints: [
    "Open a refused order's trace by the id in its response, and read the events of its spans.",
    'The exception is recorded. What does a backend use to decide that a span failed?',
    'recordError() adds the event, sets the status and reports the error once. The log needs a line too.',
  ],
  lesson:
    'recordException adds an event and leaves the status unset, so nothing counts the failure. Where you catch an error, mark the span, report it once and log it, all under one trace id.',
  pair: { app: 'orders', broken: 'src/checkout/failure.broken.ts', fixed: 'src/checkout/failure.fixed.ts' },
  switches: 'request',
  needs: ['gateway', 'orders', 'leaderboard', 'partners'],
  measures: {
    found: { label: 'Failed requests that can be found as errors', unit: '%', better: 'higher' },
    reported: { label: "Failures reported once, with the response's trace id", unit: '%', better: 'higher' },
    logged: { label: 'Failures logged as errors, with that trace id', unit: '%', better: 'higher' },
    falseAlarms: { label: 'Good orders marked as errors', better: 'lower' },
    failed: { label: 'Failed requests' },
  },
  broken: {
    rules: ['unmarked-error'],
    expect: {
      'Requests fail, and none can be found as an error': ({ failed, found, reported }) =>
        failed > 0 && found + reported === 0,
    },
  },
  fixed: {
    expect: {
      'Every failure marks a span as an error': ({ found }) => found === 100,
      "Every failure is reported once, with its response's trace id": ({ reported }) => reported === 100,
      'Every failure is logged as an error, with that trace id': ({ logged }) => logged === 100,
      'No good order is marked': ({ falseAlarms }) => falseAlarms === 0,
    },
  },
  benchmark: {
    method:
      'Every second order uses a coupon that is worth more than its product. Each refusal is then looked up by the trace id in its body.',
  },

  async observe(context) {
    const player = await newPlayer(context);
    const { replies } = await exchange(context, {
      url: context.stack.urls.gateway,
      ...context.size({ lab: { requests: 10, connections: 5 }, bench: { requests: 60, connections: 10 } }),
      request: (index) =>
        purchase(player, onSide(context.variant, ID, '/orders'), {
          productId: isDoomed(index) ? 1 : 12,
          coupon: 'WELCOME',
        }),
    });
    await settledOrders(context, player);

    const refused = replies.filter(({ status }) => status >= 400);
    const failures = await collectTraces(
      context,
      refused.map((reply) => jsonOf<{ traceId?: string }>(reply)?.traceId),
      // Reports and logs travel apart from spans. Orders logs each refusal last, whatever the variant.
      (trace) => hasAnswerLine(trace) && (!isMarked(trace) || trace.errors.length > 0),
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
        logged: share(({ logs }) => logs.some((line) => line.severityNumber >= ERROR_SEVERITY)),
        falseAlarms: successes.filter((trace) => isMarked(trace) || trace.errors.length > 0).length,
        failed: refused.length,
      },
      evidence: merge([...failures, ...successes]),
      answer: distinct(replies.map(whatTheBuyerSees)),
      stored: true,
    };
  },
};

/** Only orders' own spans count: the gateway's call fails with the 422 on both sides. */
function isMarked({ spans }: TraceEvidence): boolean {
  return spans.some(({ service, status }) => service === 'orders' && status === 'error');
}

function hasAnswerLine({ logs }: TraceEvidence): boolean {
  return logs.some(({ service, body }) => service === 'orders' && body === 'Request answered');
}

function whatTheBuyerSees(reply: Reply): object {
  const { detail, totalCents } = jsonOf<{ detail?: string; totalCents?: number }>(reply) ?? {};
  return { doomed: isDoomed(reply.index), status: reply.status, detail, totalCents };
}
