// Sends a known mix of checkouts to one side, and gathers all that it says.
import { randomUUID } from 'node:crypto';
import { pathToFileURL } from 'node:url';
import type { Telemetry } from '@spanlab/doctor';
import {
  ask,
  finalEvidence,
  type LabContext,
  PATIENT_EXPORT,
  type Sent,
  startRelay,
} from '@spanlab/labs/kit';
import type { Cart, Refusal } from './checkout-steps.js';

/** `outage` is a payment partner that answers 503. */
export type Outcome = 'paid' | Refusal['reason'] | 'outage';
export type Mix = Partial<Record<Outcome, number>>;

export interface SentCheckout extends Sent {
  cart: Cart;
  outcome: Outcome;
  tookMs: number;
}

export interface Checkouts {
  sent: SentCheckout[];
  evidence: Required<Telemetry>;
  /** The lines on standard output and error. */
  printed: string[];
  /** The last export of metrics, as OTLP's JSON. */
  metricsJson: string;
}

const PARTNER_STATUS: Partial<Record<Outcome, number>> = { card_declined: 402, outage: 503 };
const NO_SUCH_PRODUCT = 99;

function cartFor(outcome: Outcome, n: number): Cart {
  const buyer = {
    id: randomUUID(),
    email: `buyer${n}@shop.test`,
    address: `${100 + n} Example Street`,
    card: '4111 1111 1111 1111',
  };
  if (outcome === 'bad_coupon') return { orderId: randomUUID(), productId: 1, coupon: 'WELCOME', buyer };
  return { orderId: randomUUID(), productId: outcome === 'sold_out' ? NO_SUCH_PRODUCT : 2 + (n % 2), buyer };
}

export async function sendCheckouts(context: LabContext, mix: Mix): Promise<Checkouts> {
  // Dealt in turns, so that the outcomes interleave.
  const plans = Object.entries(mix)
    .flatMap(([outcome, count]) =>
      Array.from({ length: count }, (_, turn) => ({ outcome: outcome as Outcome, turn })),
    )
    .sort((a, b) => a.turn - b.turn)
    .map(({ outcome }, n) => ({ outcome, cart: cartFor(outcome, n) }));

  const inspector = await context.startInspector();
  const [collector, partners] = [
    await startRelay(context, inspector.url),
    await startRelay(context, context.stack.urls.partners),
  ];
  const copy = await context.launch({
    app: 'orders',
    inspector: { ...inspector, url: collector.url },
    entry: context.file('../checkout-server'),
    preload: ['@spanlab/telemetry/register'],
    withoutLabs: true,
    env: {
      ...PATIENT_EXPORT,
      LAB_SIDE: pathToFileURL(context.sideFile).href,
      PARTNERS_URL: partners.url,
      OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
      OTEL_LOG_LEVEL: 'warn',
      TELEMETRY_FLUSH_TIMEOUT_MS: '15000',
    },
  });

  const sent = await partners.during(
    ({ body }) => {
      const status = PARTNER_STATUS[plans.find(({ cart }) => body.includes(cart.orderId))?.outcome ?? 'paid'];
      return status ? { status, body: {} } : undefined;
    },
    () =>
      Promise.all(
        plans.map(async (plan) => {
          const startedAt = performance.now();
          return {
            ...plan,
            ...(await ask(context, copy, '/checkouts', plan.cart)),
            tookMs: performance.now() - startedAt,
          };
        }),
      ),
  );

  let metricsJson = '{}';
  const evidence = await collector.during(
    ({ path, body }) => void (path === '/v1/metrics' && (metricsJson = body.toString())),
    () => finalEvidence(copy, inspector),
  );
  return { sent, evidence, printed: copy.output().split('\n').filter(Boolean), metricsJson };
}

/** What the buyers were told, without ids. */
export function answersOf({ sent }: Checkouts): unknown[] {
  return sent.map(({ answer: { status, body } }) => ({
    status,
    totalCents: body.totalCents,
    reason: body.reason,
  }));
}
