import type { Span } from '@spanlab/doctor';
import {
  ask,
  finalEvidence,
  type LabDefinition,
  PATIENT_EXPORT,
  PATIENT_LOAD,
  percent,
  type Sent,
  serverSpanOf,
  startDrill,
  type TallyExhibit,
  tracesOf,
} from '@spanlab/labs/kit';
import { promises } from './promises.js';

const PATH = '/market';
// With this many, the odds that a 40% sample keeps four in five of them are below one in a billion.
const FAILURES = 60;
const SLOW_REQUESTS = 20;
const SLOW_MS = 1000;

type Measure = 'errorsKept' | 'slowKept' | 'volumeKept' | 'quickKept' | 'ordinary' | 'partial' | 'requests';

export const lab: LabDefinition<Measure> = {
  position: 14,
  kind: 'instrumentation',
  app: 'partners',
  formerImports: { './sampling.fixed.js': 'labs/sampling/fixed.ts' },
  switches: 'process',
  needs: [],
  measures: {
    errorsKept: { label: 'Failed traces kept', unit: '%', better: 'higher' },
    slowKept: { label: 'Slow traces kept', unit: '%', better: 'higher' },
    volumeKept: { label: 'All traces kept', unit: '%', better: 'lower' },
    quickKept: { label: 'Quick, healthy traces kept', unit: '%', better: 'lower' },
    ordinary: { label: 'Ordinary traces in the store' },
    partial: { label: 'Traces kept in part', better: 'lower' },
    requests: { label: 'Requests' },
  },
  broken: {
    rules: [],
    expect: {
      'Failures are lost': (m) => m.errorsKept < 80,
      'Ordinary traces are kept instead': (m) => m.ordinary > 0,
    },
  },
  fixed: {
    expect: {
      'Every failed trace is kept': (m) => m.errorsKept === 100,
      'Every trace over a second is kept': (m) => m.slowKept === 100,
      'Some of the other traces are kept, but at most half': (m) => m.ordinary > 0 && m.quickKept <= 50,
      'Every trace that is kept is whole': (m) => m.partial === 0,
    },
  },
  benchmark: {
    method:
      `A temporary instance of partners answers ordinary requests, then ${SLOW_REQUESTS} in a drill that adds a ` +
      `simulated second, then ${FAILURES} in a drill that fails them.`,
  },
  promises,

  async observe(context) {
    const size = context.size({
      lab: { requests: 1000, connections: 100 },
      bench: { requests: 3000, connections: 100 },
    });
    const inspector = await context.startInspector();
    const preload = [context.sideFile];
    const copy = await context.launch({ app: 'partners', inspector, preload, env: PATIENT_EXPORT });
    const askMany = (length: number): Promise<Sent[]> =>
      Promise.all(Array.from({ length }, () => ask(context, copy, PATH)));

    const { errors } = await context.load({
      url: copy.url,
      ...size,
      ...PATIENT_LOAD,
      request: () => ({ path: PATH }),
    });
    await startDrill(context, copy, { mode: 'slow', delayMs: SLOW_MS });
    const slow = await askMany(SLOW_REQUESTS);
    await startDrill(context, copy, { mode: 'fail' });
    const failed = await askMany(FAILURES);

    const evidence = await finalEvidence(copy, inspector);
    const traces = tracesOf(evidence.spans);
    const keptOf = (replies: Sent[]): Span[][] =>
      replies.map(({ traceId = '' }) => traces.get(traceId)).filter((trace) => trace !== undefined);
    const rare = new Set(keptOf([...slow, ...failed]));
    const kept = [...traces.values()].filter(
      (trace) => !trace.some(({ attributes }) => attributes['http.route'] === '/drill'),
    );
    const ordinary = kept.filter((trace) => !rare.has(trace));
    const quick = ordinary.filter((trace) => trace.every(({ durationMs }) => durationMs < SLOW_MS));
    // A busy machine makes ordinary requests slow, and those are rightly kept. The floor keeps chance out of it.
    const quickSent = Math.max(size.requests - (ordinary.length - quick.length), size.requests / 20);
    // Every request takes the same path through the service, so every whole trace has the same size.
    const wholeSize = kept.reduce((most, trace) => Math.max(most, trace.length), 0);
    const requests = size.requests + SLOW_REQUESTS + FAILURES;
    const rowOf = (label: string, replies: Sent[]): TallyExhibit['rows'][number] => ({
      label,
      total: replies.length,
      found: keptOf(replies).length,
      items: replies.map(({ traceId = '' }) => ({ name: `Trace ${traceId}`, found: traces.has(traceId) })),
    });
    return {
      exhibit: {
        kind: 'tally',
        title: 'Which traces are in the store',
        words: ['kept', 'lost'],
        rows: [
          rowOf('Failed requests', failed),
          rowOf('Slow requests, with a simulated second', slow),
          { label: 'Ordinary requests', total: size.requests, found: ordinary.length },
        ],
      },
      measures: {
        errorsKept: percent(keptOf(failed).length, FAILURES),
        slowKept: percent(keptOf(slow).length, SLOW_REQUESTS),
        volumeKept: percent(kept.length, requests),
        quickKept: percent(quick.length, quickSent),
        ordinary: ordinary.length,
        partial: kept.filter((trace) => trace.length < wholeSize || !serverSpanOf(trace)).length,
        requests,
      },
      evidence,
      answer: { errors, rare: [...slow, ...failed].map(({ answer }) => answer) },
      sample: keptOf(failed)[0],
    };
  },
};
