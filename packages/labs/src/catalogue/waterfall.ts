import type { Span } from '@spanlab/doctor';
import { countRounds, partnerCalls } from '../evidence/calls.js';
import { collectTraces, merge } from '../evidence/traces.js';
import type { Lab } from '../lab.js';
import { median } from '../load/statistics.js';
import { atMostTimes } from '../output/targets.js';
import { distinct, exchange, jsonOf, onSide } from '../requests/replies.js';

const ID = 'waterfall';
const PRODUCTS = 3;

export const lab: Lab<'rounds' | 'p50' | 'chain' | 'calls' | 'errors'> = {
  id: ID,
  position: 2,
  title: 'Quotes that wait for each other',
  kind: 'latency',
  symptom:
    'Every partner answers in a tenth of a second, and the code already uses Promise.all. Comparing prices still takes three tenths.',
  hints: [
    'The trace looks like a staircase. Count its steps.',
    'For each group of calls, find what it takes from the group before it.',
    'The fees need the region and nothing from the prices. Start both groups before you await either.',
  ],
  lesson:
    'An await orders everything after it, needed or not. Start each call as soon as its inputs exist, and the time falls to that of the longest dependent chain.',
  pair: { app: 'gateway', broken: 'src/quotes/quotes.broken.ts', fixed: 'src/quotes/quotes.fixed.ts' },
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
    reported:
      'A public write-up reports 3 s falling to 2 s. The shape is the same, three rounds to two; our simulated partners are ten times quicker.',
    targets: ({ fixed }) => [
      atMostTimes(
        'The fixed p50 is within 10% of the longest dependent chain',
        fixed.p50 / fixed.measures.chain,
        1.1,
      ),
    ],
  },

  async observe(context) {
    const { load, replies, wire } = await exchange(context, {
      url: context.stack.urls.gateway,
      ...context.size({ lab: { requests: 5, connections: 1 }, bench: { requests: 20, connections: 1 } }),
      request: (index) => ({
        path: onSide(context.variant, ID, `/quotes?productId=${1 + (index % PRODUCTS)}`),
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
