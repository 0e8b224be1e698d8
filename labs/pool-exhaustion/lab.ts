import type { Span } from '@spanlab/doctor';
import {
  atLeastTimes,
  bill,
  collectTraces,
  databaseQueries,
  distinct,
  endOf,
  exchange,
  type LabDefinition,
  median,
  merge,
  newPlayer,
  onSide,
  partnerCalls,
  percent,
  purchase,
  settledOrders,
} from '@spanlab/labs/kit';
import { incident } from './incident.js';
import { promises } from './promises.js';

export const lab: LabDefinition<'held' | 'rps' | 'p50' | 'poolWait' | 'traced' | 'errors'> = {
  position: 8,
  kind: 'latency',
  app: 'orders',
  standsFor: 'apps/orders/src/checkout/pay-and-store.ts',
  formerImports: { './checkout.fixed.js': 'apps/orders/src/checkout/pay-and-store.ts' },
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
  incident,
  promises,

  async observe(context) {
    const { variant, stack } = context;
    const player = await newPlayer(context);
    const { load, replies, wire } = await exchange(context, {
      url: stack.urls.gateway,
      ...context.size({
        lab: { requests: 24, connections: 12 },
        check: { requests: 12, connections: 12 },
        bench: { requests: variant === 'fixed' ? 500 : 150, connections: 50 },
      }),
      request: () => purchase(player, onSide(context, '/orders'), { productId: 2 }),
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
