import { gunzipSync } from 'node:zlib';
import type { Telemetry } from '@spanlab/doctor';
import {
  ask,
  finalEvidence,
  type Intercept,
  type LabContext,
  PATIENT_EXPORT,
  type Sent,
  startDrill,
  startRelay,
} from '@spanlab/labs/kit';
import { type Customer, secretsOf } from './customers.js';

export interface Paid {
  /** One for each customer. The last `failures` of them failed. */
  replies: Sent[];
  evidence: Required<Telemetry>;
  /** The customers' values that are somewhere in the exported bytes. */
  leaked: string[];
}

export const amountOf = (n: number): number => 73_100 + n;

/** Has each customer pay a second copy of partners, while a relay keeps every byte that it exports. */
export async function takePayments(
  context: LabContext,
  customers: Customer[],
  failures: number,
): Promise<Paid> {
  const inspector = await context.startInspector();
  const collector = await startRelay(context, inspector.url);
  const exported: Buffer[] = [];
  const keep: Intercept = ({ headers, body }) =>
    void exported.push(headers['content-encoding'] === 'gzip' ? gunzipSync(body) : body);

  return collector.during(keep, async () => {
    const copy = await context.launch({
      app: 'partners',
      inspector: { ...inspector, url: collector.url },
      preload: [context.sideFile],
      entry: context.file('main'),
      env: PATIENT_EXPORT,
    });
    const pay = (one: Customer): Promise<Sent> => {
      const query = new URLSearchParams({ receipt: one.receiptEmail, access_token: one.token });
      const body = {
        reference: `${one.email}, card ${one.card}`,
        amountCents: amountOf(customers.indexOf(one)),
      };
      return ask(context, copy, `/payments?${query}`, body);
    };
    const paid = await Promise.all(customers.slice(0, -failures).map(pay));
    await startDrill(context, copy, { mode: 'fail' });
    const failed = await Promise.all(customers.slice(-failures).map(pay));

    const evidence = await finalEvidence(copy, inspector);
    const bytes = Buffer.concat(exported);
    const leaked = customers.flatMap(secretsOf).filter((secret) => bytes.includes(secret));
    return { replies: [...paid, ...failed], evidence, leaked };
  });
}
