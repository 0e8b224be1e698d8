import type { Span } from '@spanlab/doctor';
import {
  atMostTimes,
  collectTraces,
  countRounds,
  distinct,
  exchange,
  jsonOf,
  type LabDefinition,
  median,
  merge,
  onSide,
  partnerCalls,
} from '@spanlab/labs/kit';
import { incident } from './incident.js';
import { promises } from './promises.js';

const PRODUCTS = 3;

export const lab: LabDefinition<'rounds' | 'p50' | 'chain' | 'calls' | 'errors'> = {
  position: 6,
  kind: 'latency',
  app: 'gateway',
  standsFor: 'apps/gateway/src/quotes/gather-offers.ts',
  formerImports: {
    './quotes.fixed.js': 'apps/gateway/src/quotes/gather-offers.ts',
    './vendors.js': 'apps/gateway/src/quotes/quotes.ts',
  },
  switches: 'request',
  needs: ['gateway', 'partners'],
  measures: {
    rounds: { label: 'Rounds of partner calls', better: 'lower' },
    p50: { label: 'Response time, p50 (simulated partners)', unit: 'ms', better: 'lower' },
    chain: { label: 'Longest dependent chain (simulated partners)', unit: 'ms' },
    calls: { label: 'Partner calls for one request' },
    errors: { label: 'Failed requests', better: 'lower' },
  },
  broken: {
    rules: ['serial-calls'],
    expect: { 'It makes nine calls in three rounds': ({ calls, rounds }) => calls === 9 && rounds === 3 },
  },
  fixed: {
    expect: {
      'Its partner calls are in the trace': ({ calls }) => calls >= 1,
      'It makes them in at most two rounds': ({ rounds }) => rounds <= 2,
      'No request fails': ({ errors }) => errors === 0,
    },
  },
  benchmark: {
    method:
      '`GET /quotes` on the gateway. Each of the nine partner calls has a simulated delay of 100 ms. The longest dependent chain is read from the traces: the first call plus the slowest of the other eight.',
    targets: ({ fixed }) => [
      atMostTimes(
        'The fixed p50 is within 10% of the longest dependent chain',
        fixed.p50 / fixed.measures.chain,
        1.1,
      ),
    ],
  },
  incident,
  promises,

  async observe(context) {
    const { load, replies, wire } = await exchange(context, {
      url: context.stack.urls.gateway,
      ...context.size({ lab: { requests: 5, connections: 1 }, bench: { requests: 20, connections: 1 } }),
      request: (index) => ({
        path: onSide(context, `/quotes?productId=${1 + (index % PRODUCTS)}`),
      }),
    });
    const traces = await collectTraces(
      context,
      replies.map((reply) => reply.traceId),
    );
    const calls = traces.map(({ spans }) => partnerCalls(spans));
    return {
      measures: {
        rounds: median(calls.map(countRounds)),
        p50: load.p50,
        chain: median(calls.map(longestChain)),
        calls: Math.max(...calls.map(({ length }) => length)),
        errors: load.errors,
      },
      evidence: merge(traces),
      answer: distinct(replies.map(jsonOf)),
      stored: true,
      load,
      hiddenCalls: wire && wire.partnerCalls - calls.flat().length,
    };
  },
};

function longestChain([first, ...rest]: Span[]): number {
  return (first?.durationMs ?? 0) + Math.max(0, ...rest.map((call) => call.durationMs));
}
