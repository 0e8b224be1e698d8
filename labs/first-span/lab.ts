import { hash } from 'node:crypto';
import type { Span } from '@spanlab/doctor';
import {
  databaseQueries,
  finalEvidence,
  type LabDefinition,
  serverSpanOf,
  tracesOf,
} from '@spanlab/labs/kit';
import { openArchive } from './archive.js';
import { type Exported, startCopy } from './copy.js';
import { coverageOf } from './coverage.js';
import { promises } from './promises.js';

const ITEMS = 24_000;
const STEPS = 4;

export const lab: LabDefinition<'explained' | 'steps' | 'nested' | 'took'> = {
  position: 1,
  kind: 'writing',
  app: 'leaderboard',
  switches: 'process',
  needs: ['leaderboard'],
  // On a fast machine the gap is under the rule's usual 400 ms.
  thresholds: { 'untraced-gap': { minMs: 80, minShare: 0.4 } },
  measures: {
    explained: { label: 'Time covered by spans of single steps', unit: '%', better: 'higher' },
    steps: { label: `Steps with a span of their own, of ${STEPS}`, better: 'higher' },
    nested: { label: "Queries inside their step's span", unit: '%', better: 'higher' },
    took: { label: 'Response time', unit: 'ms' },
  },
  broken: { rules: ['untraced-gap'], expect: { 'No step has a span': ({ steps }) => steps === 0 } },
  fixed: {
    expect: {
      'Each step has a span of its own': ({ steps }) => steps === STEPS,
      'Those spans explain 90% of the time': ({ explained }) => explained >= 90,
      "The query's span is a child of its step's": ({ nested }) => nested === 100,
    },
  },
  promises,

  async observe(context) {
    const { copy, inspector, players, exportOf } = await startCopy(context, ITEMS);
    const replies: Exported[] = [];
    for (const player of [...players, ...players.slice(0, 1)]) replies.push(await exportOf(player));
    const evidence = await finalEvidence(copy, inspector);
    const traces = tracesOf(evidence.spans);

    // A first request, or a busy machine, adds time that is in no step.
    const [best] = replies
      .toReversed()
      .map(({ traceId = '', answer }) => {
        const trace = traces.get(traceId) ?? [];
        return { trace, ...coverageOf(trace, answer.body.timings) };
      })
      .sort((a, b) => b.explained - a.explained);
    const { trace = [], spans, explained = 0 } = best ?? {};
    const queries = databaseQueries(trace, 'mongodb');
    const nested = queries.filter((query) => isBelow(query, spans?.get('loadItems'), trace));
    return {
      measures: {
        explained,
        steps: spans?.size ?? 0,
        nested: (100 * nested.length) / Math.max(queries.length, 1),
        took: serverSpanOf(trace)?.durationMs ?? 0,
      },
      evidence,
      sample: trace,
      answer: replies.map(({ answer }) => {
        const text = openArchive(Buffer.from(answer.body.archive ?? '', 'base64'));
        return { status: answer.status, digestOfTheText: text && hash('sha1', text) };
      }),
    };
  },
};

function isBelow(span: Span, above: Span | undefined, trace: Span[]): boolean {
  const parent = trace.find(({ spanId }) => spanId === span.parentSpanId);
  return parent !== undefined && (parent === above || isBelow(parent, above, trace));
}
