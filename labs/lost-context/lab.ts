import type { LogRecord, Span } from '@spanlab/doctor';
import {
  bill,
  collectTraces,
  distinct,
  exchange,
  jsonOf,
  type LabContext,
  type LabDefinition,
  merge,
  newPlayer,
  NO_EVIDENCE,
  onSide,
  type Order,
  percent,
  purchase,
  type Reply,
  settle,
  settledOrders,
  type TraceEvidence,
} from '@spanlab/labs/kit';
import { incident } from './incident.js';
import { promises } from './promises.js';

const JOB = 'deliver order';
const THREAD = 'render receipt';
/** One from the thread and one from the job. */
const LOG_LINES = ['Receipt rendered', 'Order delivered'];

export const lab: LabDefinition<'jobs' | 'threads' | 'logs' | 'baggage' | 'traces' | 'orders'> = {
  position: 9,
  kind: 'instrumentation',
  app: 'orders',
  standsFor: 'apps/orders/src/delivery/carry-context.ts',
  formerImports: { './handoff.fixed.js': 'apps/orders/src/delivery/carry-context.ts' },
  switches: 'request',
  needs: ['gateway', 'orders', 'leaderboard', 'partners'],
  measures: {
    jobs: { label: "Jobs in their order's trace", unit: '%', better: 'higher' },
    threads: { label: "Thread spans in their order's trace", unit: '%', better: 'higher' },
    logs: { label: "Job log lines in their order's trace", unit: '%', better: 'higher' },
    baggage: { label: 'Jobs that pass the baggage on', unit: '%', better: 'higher' },
    traces: { label: 'Traces for one order', better: 'lower' },
    orders: { label: 'Orders' },
  },
  broken: {
    rules: ['detached-work'],
    expect: {
      "No job, thread span or log line is in its order's trace": ({ jobs, threads, logs }) =>
        jobs + threads + logs === 0,
      'Each order makes three traces': ({ traces }) => traces === 3,
    },
  },
  fixed: {
    expect: {
      "Every job is in its order's trace, or links to it": ({ jobs }) => jobs === 100,
      'The work in the thread is in that trace too': ({ threads }) => threads === 100,
      'Every log line of the job is in that trace too': ({ logs }) => logs === 100,
      'The baggage reaches the service that the job calls': ({ baggage }) => baggage === 100,
    },
  },
  benchmark: {
    method:
      "Orders are placed and delivered. Each job's spans and log lines are then found by the order's id, and compared with the trace that its response named.",
  },
  incident,
  promises,

  async observe(context) {
    const player = await newPlayer(context);
    const { replies } = await exchange(context, {
      url: context.stack.urls.gateway,
      ...context.size({ lab: { requests: 5, connections: 5 }, bench: { requests: 20, connections: 10 } }),
      request: () => purchase(player, onSide(context, '/orders'), { productId: 2 }),
    });
    const orders = await settledOrders(context, player);
    const trails = await Promise.all(replies.map((reply) => followOrder(context, reply)));

    const share = (count: (trail: Trail) => number, each = 1): number =>
      percent(
        trails.reduce((sum, trail) => sum + Math.min(count(trail), each), 0),
        trails.length * each,
      );
    const named = (spans: Span[], name: string): number => spans.filter((span) => span.name === name).length;
    return {
      measures: {
        jobs: share(({ joined }) => named(joined.spans, JOB)),
        threads: share(({ joined }) => named(joined.spans, THREAD)),
        logs: share(({ joined }) => jobLines(joined.logs).length, LOG_LINES.length),
        baggage: share(({ all }) => all.spans.filter((span) => receivedBaggage(span, context.labId)).length),
        traces: Math.max(...trails.map(({ all }) => new Set(all.spans.map((span) => span.traceId)).size)),
        orders: orders.length,
      },
      evidence: merge(trails.map(({ all }) => all)),
      answer: { orders: orders.length, bills: distinct(orders.map(bill)) },
      sample: trails[0]?.all.spans,
      stored: true,
    };
  },
};

interface Trail {
  /** Every trace that names the order, its own first. */
  all: TraceEvidence;
  /** Those that someone can reach from the order's own. */
  joined: TraceEvidence;
}

async function followOrder(context: LabContext, reply: Reply): Promise<Trail> {
  const orderId = jsonOf<Order>(reply)?.id;
  if (!orderId || !reply.traceId) return { all: NO_EVIDENCE, joined: NO_EVIDENCE };

  let found = NO_EVIDENCE;
  await settle(async () => {
    found = await context.inspector.get<TraceEvidence>(`/api/evidence?text=${orderId}&limit=10`);
    const names = found.spans.map((span) => span.name);
    return names.includes(JOB) && names.includes(THREAD) && jobLines(found.logs).length >= LOG_LINES.length;
  }, context.signal);

  const own = found.spans.filter(({ attributes }) => attributes['order.id'] === orderId);
  const traces = await collectTraces(context, [
    ...new Set([reply.traceId, ...own.map((span) => span.traceId)]),
  ]);
  return { all: merge(traces), joined: merge(reachable(traces, reply.traceId)) };
}

/** A job may be a child or a linked root, and its thread likewise. */
function reachable(traces: TraceEvidence[], orderTraceId: string): TraceEvidence[] {
  const reached = new Set([orderTraceId]);
  const spans = traces.flatMap((trace) => trace.spans);
  for (const traceId of reached) {
    for (const span of spans)
      if (span.links.some((link) => link.traceId === traceId)) reached.add(span.traceId);
  }
  return traces.filter(({ spans: [first] }) => first && reached.has(first.traceId));
}

function jobLines(logs: LogRecord[]): LogRecord[] {
  return logs.filter(({ body }) => LOG_LINES.includes(body));
}

function receivedBaggage({ service, kind, attributes }: Span, labId: string): boolean {
  return service === 'leaderboard' && kind === 'server' && attributes['spanlab.lab'] === labId;
}
