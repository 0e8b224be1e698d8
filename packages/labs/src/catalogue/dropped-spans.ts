import { waitUntil } from '../evidence/wait.js';
import type { Lab } from '../lab.js';
import { holdRequest } from './dropped-spans/held-request.js';
import {
  finalEvidence,
  PATIENT_EXPORT,
  percent,
  serverSpanOf,
  tracesOf,
} from './stock-sdk/final-evidence.js';
import { ask, PATIENT_LOAD } from './stock-sdk/requests.js';

const payment = (reference: string): object => ({ reference, amountCents: 270 });

export const lab: Lab<'received' | 'expected' | 'lost' | 'requests' | 'found' | 'lastFound' | 'counted'> = {
  id: 'dropped-spans',
  position: 8,
  title: 'Traces have holes when traffic peaks',
  kind: 'instrumentation',
  symptom:
    'At quiet times every trace is whole. After a rush of payments many are missing or have lost their ' +
    'root, and so are the last ones before every deployment. No request failed.',
  hints: [
    'Where does a span wait between its end and its export?',
    'The processor sends one batch at a time. What happens to a span that ends while its queue is full?',
    'There is a second leak: what is still in the queue when the process exits? Requests go on after SIGTERM.',
  ],
  lesson:
    'Size the queue for a burst, count what it still drops, and shut the SDK down after the last request ' +
    'has finished, not when the signal comes.',
  pair: {
    app: 'partners',
    broken: 'src/labs/dropped-spans/export.broken.ts',
    fixed: 'src/labs/dropped-spans/export.fixed.ts',
  },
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
      'A second copy of partners takes one payment alone, which shows how many spans a whole trace has, then ' +
      'a burst, then SIGTERM with one more payment in flight. Each payment has a simulated delay of 300 ms.',
  },

  async observe(context) {
    const size = context.size({
      lab: { requests: 1000, connections: 250 },
      bench: { requests: 3000, connections: 250 },
    });
    const inspector = await context.startInspector();
    const preload = [`./dist/labs/dropped-spans/export.${context.variant}.js`];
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

    const finish = await holdRequest(`${copy.url}/payments?order=last`, payment('last'), context.signal);
    let exited = false;
    void copy.stop().then(() => (exited = true));
    await waitUntil(
      'the copy to start draining',
      () => exited || copy.output().includes('Draining'),
      context,
    );
    const last = await finish();
    await waitUntil('the copy to exit', () => exited, context);

    const evidence = await finalEvidence(copy, inspector);
    const traces = tracesOf(evidence.spans);
    const servers = [...traces.values()].flatMap((trace) => serverSpanOf(trace) ?? []);
    const requests = size.requests + 2;
    const expected = requests * (traces.get(first.traceId ?? '')?.length ?? 0);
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
      answer: { first: first.answer, errors, last },
    };
  },
};
