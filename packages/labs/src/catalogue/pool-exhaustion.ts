import type { Span } from '@spanlab/doctor';
import { databaseQueries, endOf, partnerCalls } from '../evidence/calls.js';
import { collectTraces, merge } from '../evidence/traces.js';
import type { Lab } from '../lab.js';
import { median, percent } from '../load/statistics.js';
import { atLeastTimes } from '../output/targets.js';
import { newPlayer } from '../requests/gateway.js';
import { bill, purchase, settledOrders } from '../requests/orders.js';
import { distinct, exchange, onSide } from '../requests/replies.js';

const ID = 'pool-exhaustion';

export const lab: Lab<'held' | 'rps' | 'p50' | 'poolWait' | 'traced' | 'errors'> = {
  id: ID,
  position: 4,
  title: 'The checkout queue',
  kind: 'latency',
  symptom:
    'One purchase takes a third of a second. In a rush each takes seconds and sales stop rising, while the database and the processor sit idle.',
  hints: [
    'Open the slowest trace. Its longest span runs no query: what does it wait for?',
    'The pool has five connections. Find BEGIN and COMMIT in a trace: what happens between them?',
    'A transaction keeps its connection while it waits for the payment. Does the payment need the order to be stored first?',
  ],
  lesson:
    'A transaction holds a connection until it ends, so a 300 ms call inside it caps a pool of five at 17 checkouts a second. Call first, then open a short transaction.',
  pair: { app: 'orders', broken: 'src/checkout/checkout.broken.ts', fixed: 'src/checkout/checkout.fixed.ts' },
  switches: 'request',
  needs: ['gateway', 'orders', 'leaderboard', 'partners'],
  measures: {
    held: { label: 'Payments made inside a transaction', unit: '%', better: 'lower' },
    rps: { label: 'Checkouts a second (simulated payment)', unit: 'rps', better: 'higher' },
    p50: { label: 'Response time, p50 (simulated payment)', unit: 'ms', better: 'lower' },
    poolWait: { label: 'Wait for a connection, p50', unit: 'ms', better: 'lower' },
    traced: { label: 'Checkouts that show their payment and their write', unit: '%' },
    errors: { label: 'Failed requests', better: 'lower' },
  },
  broken: {
    rules: ['pool-wait'],
    expect: { 'Every payment is made inside a transaction': ({ held }) => held === 100 },
  },
  fixed: {
    expect: {
      'Every checkout awaits its payment and stores its order, in the trace': ({ traced }) => traced === 100,
      'No payment is made inside a transaction': ({ held }) => held === 0,
      'No request fails': ({ errors }) => errors === 0,
    },
  },
  // On a busy machine, short transactions queue for the pool too.
  isSymptom: ({ summary }) => summary.includes('in a transaction'),
  benchmark: {
    method:
      '`POST /orders` on the gateway, with a pool of five connections. The payment has a simulated delay of 300 ms. Every order is delivered before the next side starts.',
    targets: ({ broken, fixed }) => [
      atLeastTimes('Fixed has at least 5× the throughput', fixed.rps / broken.rps, 5),
    ],
  },

  async observe(context) {
    const { variant, stack } = context;
    const player = await newPlayer(context);
    const { load, replies, wire } = await exchange(context, {
      url: stack.urls.gateway,
      ...context.size({
        lab: { requests: 24, connections: 12 },
        bench: { requests: variant === 'fixed' ? 500 : 150, connections: 50 },
      }),
      request: () => purchase(player, onSide(variant, ID, '/orders'), { productId: 2 }),
      accept: (status) => status === 201,
    });
    const orders = await settledOrders(context, player);
    const traces = await collectTraces(
      context,
      replies.map((reply) => reply.traceId),
    );

    const checkouts = traces.map(({ spans }) => readCheckout(spans));
    const share = (test: (checkout: Checkout) => boolean): number =>
      percent(checkouts.filter(test).length, checkouts.length);
    return {
      measures: {
        held: share((checkout) => checkout.held),
        rps: load.rps,
        p50: load.p50,
        poolWait: median(checkouts.map((checkout) => checkout.poolWait)),
        traced: share((checkout) => checkout.traced),
        errors: load.errors,
      },
      evidence: merge(traces),
      answer: { orders: orders.length, bills: distinct(orders.map(bill)) },
      stored: true,
      load,
      hiddenCalls: wire && wire.partnerCalls - traces.flatMap(({ spans }) => partnerCalls(spans)).length,
    };
  },
};

interface Checkout {
  held: boolean;
  traced: boolean;
  poolWait: number;
}

function readCheckout(trace: Span[]): Checkout {
  const request = trace.find(({ service, kind }) => service === 'orders' && kind === 'server');
  // The delivery job is in the same trace, after the answer.
  const spans = trace.filter((span) => request && span.service === 'orders' && span.startMs < endOf(request));
  const [payment] = partnerCalls(trace);
  const statements = (verb: RegExp): Span[] =>
    databaseQueries(spans, 'postgresql').filter(({ attributes }) =>
      verb.test(String(attributes['db.query.text'])),
    );
  const countBefore = (verb: RegExp, timeMs: number): number =>
    statements(verb).filter((span) => span.startMs < timeMs).length;

  const midPayment = payment ? payment.startMs + payment.durationMs / 2 : -Infinity;
  const waits = spans.filter(({ name }) => name === 'pg-pool.connect');
  return {
    held: countBefore(/^\s*BEGIN/i, midPayment) > countBefore(/^\s*(COMMIT|ROLLBACK)/i, midPayment),
    traced: Boolean(payment && request && midPayment < endOf(request)) && statements(/INSERT/i).length > 0,
    poolWait: waits.reduce((sum, wait) => sum + wait.durationMs, 0),
  };
}
