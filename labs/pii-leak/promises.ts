import {
  distinct,
  holds,
  type PromiseContext,
  same,
  type Sent,
  serverSpanOf,
  tracesOf,
  type Verdict,
} from '@spanlab/labs/kit';
import { otherCustomer } from './customers.js';
import { takePayments } from './payments.js';

const PAYMENTS = 9;
const FAILURES = 3;

export async function* promises(context: PromiseContext): AsyncIterable<Verdict> {
  const customers = Array.from({ length: PAYMENTS }, (_, n) => otherCustomer(n));
  const { replies, evidence, leaked } = await takePayments(context, customers, FAILURES);
  yield holds(
    'Addresses at other domains, cards of other issuers and other tokens are not exported either',
    leaked.length === 0,
    'none of them',
    `${leaked.length}, such as ${leaked.slice(0, 3).join(', ')}`,
  );

  const traces = tracesOf(evidence.spans);
  const described = replies.map(({ traceId = '' }) => {
    const { attributes = {} } = serverSpanOf(traces.get(traceId) ?? []) ?? {};
    return `${attributes['http.request.method']} ${attributes['http.route']} ${attributes['http.response.status_code']}`;
  });
  const answered = replies.map(({ answer }) => `POST /payments ${answer.status}`);
  yield same(
    "A request's span still gives its method, route and status",
    distinct(answered),
    distinct(described),
  );

  const isExplained = ({ traceId }: Sent): boolean =>
    evidence.logs.some((log) => log.traceId === traceId && JSON.stringify(log).includes('incident drill'));
  yield same(
    "Each failure's log line still says why",
    FAILURES,
    replies.slice(-FAILURES).filter(isExplained).length,
  );
}
