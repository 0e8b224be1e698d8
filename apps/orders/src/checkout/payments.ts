import { Injectable } from '@nestjs/common';
import { PartnerClient } from '@spanlab/service';
import { logger } from '@spanlab/telemetry';
import type { Draft } from '../orders/orders.repository.js';

@Injectable()
export class Payments {
  constructor(private readonly partners: PartnerClient) {}

  /** Every try at one purchase has the same reference, which is how a payment company avoids charging twice. */
  async authorise({ order }: Draft): Promise<void> {
    const body = { reference: `${order.userId}/${order.idempotencyKey}`, amountCents: order.totalCents };
    // Debug lines are held back, and written only for a request that fails.
    logger.debug({ orderId: order.id, amountCents: order.totalCents }, 'Asking for payment');
    await this.partners.json({ method: 'POST', path: '/payments', body });
    logger.debug({ orderId: order.id }, 'Payment authorised');
  }
}
