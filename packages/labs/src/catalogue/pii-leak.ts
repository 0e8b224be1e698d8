import type { Lab } from '../lab.js';
import { customer, secretsOf } from './pii-leak/customers.js';
import { startRecorder } from './pii-leak/recorder.js';
import { finalEvidence, PATIENT_EXPORT, serverSpanOf, tracesOf } from './stock-sdk/final-evidence.js';
import { ask, type Reply, startDrill } from './stock-sdk/requests.js';

const PAYMENTS = 25;
const FAILURES = 5;
const amountOf = (n: number): number => 73_100 + n;

export const lab: Lab<'leaked' | 'planted' | 'requests' | 'traced' | 'logged' | 'explained'> = {
  id: 'pii-leak',
  position: 11,
  title: 'Card numbers turn up in the trace store',
  kind: 'instrumentation',
  symptom:
    "A search of the traces and logs for a customer's email address finds it, with their card number and an " +
    'access token. No line of the service mentions any of the three.',
  hints: [
    'Open a failed payment, and read every attribute, event and log line. How many ways in can you count?',
    'Arguments, the query string and error text come from three places. Which one place do they all pass?',
    'A processor listed before the exporting one can change what is sent. See rewrite.ts, beside the file.',
  ],
  lesson:
    'Data reaches telemetry through arguments, URLs and error messages, and no review catches them all. ' +
    'Redact spans and logs in one place, before they leave the process.',
  pair: {
    app: 'partners',
    broken: 'src/labs/pii-leak/export.broken.ts',
    fixed: 'src/labs/pii-leak/export.fixed.ts',
  },
  switches: 'process',
  needs: [],
  measures: {
    leaked: { label: 'Planted values in the exported bytes', better: 'lower' },
    planted: { label: 'Values planted' },
    requests: { label: 'Payments' },
    traced: { label: 'With a server span', better: 'higher' },
    logged: { label: 'With a log line that shows the amount', better: 'higher' },
    explained: { label: `Failures whose trace says why, of ${FAILURES}`, better: 'higher' },
  },
  broken: {
    rules: ['sensitive-data'],
    expect: { 'Every planted value is exported': (m) => m.leaked === m.planted },
  },
  fixed: {
    expect: {
      'No planted value is exported': (m) => m.leaked === 0,
      'Every payment is still traced': (m) => m.traced === m.requests,
      'Every payment is still logged, with its amount': (m) => m.logged === m.requests,
      'Every failure still says why': (m) => m.explained === FAILURES,
    },
  },
  benchmark: {
    method:
      `A second copy of partners takes ${PAYMENTS} payments, of which a drill fails ${FAILURES}. Each carries ` +
      'two email addresses, a card number and a token, all made up. A relay searches every byte that is exported.',
  },

  async observe(context) {
    const inspector = await context.startInspector();
    const recorder = await startRecorder(context, inspector.url);
    const copy = await context.launch({
      app: 'partners',
      inspector: { ...inspector, url: recorder.url },
      preload: [`./dist/labs/pii-leak/export.${context.variant}.js`],
      entry: 'dist/labs/pii-leak/main.js',
      env: PATIENT_EXPORT,
    });

    const numbers = Array.from({ length: PAYMENTS }, (_, n) => n);
    const pay = (n: number): Promise<Reply> => {
      const { email, receiptEmail, card, token } = customer(n);
      const query = new URLSearchParams({ receipt: receiptEmail, access_token: token });
      const body = { reference: `${email}, card ${card}`, amountCents: amountOf(n) };
      return ask(context, copy, `/payments?${query}`, body);
    };
    const paid = await Promise.all(numbers.slice(0, -FAILURES).map(pay));
    await startDrill(context, copy, { mode: 'fail' });
    const failed = await Promise.all(numbers.slice(-FAILURES).map(pay));
    const replies = [...paid, ...failed];

    const evidence = await finalEvidence(copy, inspector);
    const traces = tracesOf(evidence.spans);
    const exported = Buffer.concat(recorder.bodies);
    const secrets = numbers.map(customer).flatMap(secretsOf);
    const isLogged = ({ traceId }: Reply, n: number): boolean =>
      evidence.logs.some((log) => traceId && log.traceId === traceId && log.body.includes(`${amountOf(n)}`));
    const saysWhy = ({ traceId = '' }: Reply): boolean =>
      (traces.get(traceId) ?? []).some(
        ({ status, statusMessage, events }) =>
          status === 'error' && JSON.stringify([statusMessage, events]).includes('incident drill'),
      );
    return {
      measures: {
        leaked: secrets.filter((secret) => exported.includes(secret)).length,
        planted: secrets.length,
        requests: PAYMENTS,
        traced: replies.filter(({ traceId = '' }) => serverSpanOf(traces.get(traceId) ?? [])).length,
        logged: replies.filter(isLogged).length,
        explained: failed.filter(saysWhy).length,
      },
      evidence,
      answer: replies.map(({ answer }) => answer),
      sample: traces.get(failed[0]?.traceId ?? ''),
    };
  },
};
