import { flushTelemetry, logger, withSpan } from '@spanlab/telemetry';
import { open } from './carry-context.js';
import type { Envelope } from './handoff.js';
import type { Parcel } from './parcel.js';

const money = new Intl.NumberFormat('en', { style: 'currency', currency: 'USD' });
const line = (label: string, cents: number): string =>
  label.padEnd(24) + money.format(cents / 100).padStart(10);

export default function render(envelope: Envelope<Parcel>): string {
  return open(envelope, ({ orderId, productName, priceCents, taxCents }) =>
    withSpan('render receipt', { attributes: { 'order.id': orderId } }, () => {
      const lines = [
        line(productName, priceCents),
        line('Tax', taxCents),
        line('Total', priceCents + taxCents),
      ];
      logger.info({ orderId }, 'Receipt rendered');
      return lines.join('\n');
    }),
  );
}

/** A thread gets no signal, so its owner asks for this before ending it. */
export const flush = (): Promise<void> => flushTelemetry();
