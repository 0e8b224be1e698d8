import {
  ask,
  finalEvidence,
  type LabDefinition,
  PATIENT_EXPORT,
  PATIENT_LOAD,
  percent,
  serverSpanOf,
  tracesOf,
} from '@spanlab/labs/kit';
import { stopDuringRequest } from './held-request.js';
import { promises } from './promises.js';

const payment = (reference: string): object => ({ reference, amountCents: 270 });

export const lab: LabDefinition<
  'received' | 'expected' | 'lost' | 'requests' | 'found' | 'lastFound' | 'counted'
> = {
  position: 12,
  kind: 'instrumentation',
  app: 'partners',
  formerImports: { './export.fixed.js': 'labs/dropped-spans/fixed.ts' },
  switches: 'process',
  needs: [],
  measures: {
    received: { label: 'Spans received', unit: '%', better: 'higher' },
    expected: { label: 'Spans expected' },
    lost: { label: 'Spans lost', better: 'lower' },
    requests: { label: 'Requests' },
    found: { label: 'Requests with a server span', better: 'higher' },
    lastFound: { label: 'Of those, in flight at SIGTERM', better: 'higher' },
    counted: { label: "Spans in the SDK's own count", better: 'higher' },
  },
  broken: {
    rules: ['orphan-span'],
    expect: { 'Spans are lost': (m) => m.lost > 0 },
  },
  fixed: {
    expect: {
      'No span is lost': (m) => m.expected > 0 && m.lost === 0,
      'Every request has its server span': (m) => m.found === m.requests,
      'The request in flight at SIGTERM is traced': (m) => m.lastFound === 1,
    },
  },
  benchmark: {
    method:
      'A temporary instance of partners takes one payment alone, which shows how many spans a whole trace has, then ' +
      'a burst, then SIGTERM with one more payment in flight. Each payment has a simulated delay of 300 ms.',
  },
  promises,

  async observe(context) {
    const size = context.size({
      lab: { requests: 1000, connections: 250 },
      bench: { requests: 3000, connections: 250 },
    });
    const inspector = await context.startInspector();
    const preload = [context.sideFile];
    const copy = await context.launch({ app: 'partners', inspector, preload, env: PATIENT_EXPORT });

    // Its spans are first in the queue, so none of them is dropped.
    const first = await ask(context, copy, '/payments', payment('first'));
    const { errors } = await context.load({
      url: copy.url,
      ...size,
      ...PATIENT_LOAD,
      request: (index) => ({ method: 'POST', path: '/payments', body: payment(`burst-${index}`) }),
      accept: (status, body, index) => status === 201 && body.includes(`"burst-${index}"`),
    });

    const { answer: last } = await stopDuringRequest(context, copy, '/payments?order=last', payment('last'));

    const evidence = await finalEvidence(copy, inspector);
    const traces = tracesOf(evidence.spans);
    const servers = [...traces.values()].flatMap((trace) => serverSpanOf(trace) ?? []);
    const requests = size.requests + 2;
    const whole = traces.get(first.traceId ?? '')?.length ?? 0;
    const expected = requests * whole;
    const lastServer = servers.find(({ attributes }) => attributes['url.query'] === 'order=last');
    const ofLast = traces.get(lastServer?.traceId ?? '')?.length ?? 0;
    const counts = evidence.metrics.filter(({ name }) => name === 'otel.sdk.processor.span.processed');
    return {
      measures: {
        received: percent(evidence.spans.length, expected),
        expected,
        lost: Math.max(0, expected - evidence.spans.length),
        requests,
        found: servers.length,
        lastFound: servers.filter(({ attributes }) => attributes['url.query'] === 'order=last').length,
        counted: counts.reduce((sum, { value }) => sum + value, 0),
      },
      evidence,
      exhibit: {
        kind: 'tally',
        title: 'Spans sent against spans received',
        words: ['received', 'lost'],
        rows: [
          { label: 'One payment alone', total: whole, found: whole },
          { label: 'The rush', total: size.requests * whole, found: evidence.spans.length - whole - ofLast },
          { label: 'The payment in flight at SIGTERM', total: whole, found: ofLast },
        ],
      },
      answer: { first: first.answer, errors, last },
    };
  },
};
