import { type LabDefinition, type Sent, serverSpanOf, tracesOf } from '@spanlab/labs/kit';
import { customer, secretsOf } from './customers.js';
import { exportedFields } from './fields.js';
import { amountOf, takePayments } from './payments.js';
import { promises } from './promises.js';

const PAYMENTS = 25;
const FAILURES = 5;

export const lab: LabDefinition<'leaked' | 'planted' | 'requests' | 'traced' | 'logged' | 'explained'> = {
  position: 15,
  kind: 'instrumentation',
  app: 'partners',
  formerImports: { './export.fixed.js': 'labs/pii-leak/fixed.ts' },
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
      `A temporary instance of partners takes ${PAYMENTS} payments, of which a drill fails ${FAILURES}. Each carries ` +
      'two email addresses, a card number and a token, all made up. A relay searches every byte that is exported.',
  },
  promises,

  async observe(context) {
    const customers = Array.from({ length: PAYMENTS }, (_, n) => customer(n));
    const { replies, evidence, leaked } = await takePayments(context, customers, FAILURES);
    const failed = replies.slice(-FAILURES);
    const traces = tracesOf(evidence.spans);
    const isLogged = ({ traceId }: Sent, n: number): boolean =>
      evidence.logs.some((log) => traceId && log.traceId === traceId && log.body.includes(`${amountOf(n)}`));
    const saysWhy = ({ traceId = '' }: Sent): boolean =>
      (traces.get(traceId) ?? []).some(
        ({ status, statusMessage, events }) =>
          status === 'error' && JSON.stringify([statusMessage, events]).includes('incident drill'),
      );
    return {
      measures: {
        leaked: leaked.length,
        planted: customers.flatMap(secretsOf).length,
        requests: PAYMENTS,
        traced: replies.filter(({ traceId = '' }) => serverSpanOf(traces.get(traceId) ?? [])).length,
        logged: replies.filter(isLogged).length,
        explained: failed.filter(saysWhy).length,
      },
      evidence,
      exhibit: exportedFields(evidence, failed[0]?.traceId, customers),
      answer: replies.map(({ answer }) => answer),
      sample: traces.get(failed[0]?.traceId ?? ''),
    };
  },
};
