import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { outcomeCounter, Upstream } from '@spanlab/service';
import { histogram, logger, withSpan } from '@spanlab/telemetry';
import { Jobs } from '../jobs/jobs.js';
import { leaderboard } from '../leaderboard.js';
import { OrdersRepository } from '../orders/orders.repository.js';
import { open, seal } from './carry-context.js';
import type { Handed } from './handoff.js';
import type { Parcel } from './parcel.js';
import { Receipts } from './receipts.js';

const countJob = outcomeCounter('orders.jobs', { description: 'Tries at a delivery', unit: '{job}' }, [
  'delivered',
  'retried',
  'dead',
]);
const delay = histogram('orders.delivery.delay', {
  description: 'From an order to its delivery',
  unit: 's',
  buckets: [0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300],
});

@Injectable()
export class DeliveryWorker implements OnApplicationBootstrap {
  constructor(
    private readonly jobs: Jobs,
    private readonly orders: OrdersRepository,
    private readonly receipts: Receipts,
    private readonly upstream: Upstream,
  ) {}

  onApplicationBootstrap(): Promise<void> {
    return this.jobs.work<Handed<Parcel>>('deliveries', (job, isLastTry) =>
      open(job.envelope, (parcel) =>
        withSpan('deliver order', { kind: 'consumer', attributes: { 'order.id': parcel.orderId } }, () =>
          this.deliver(parcel).catch((error: unknown) => this.fail(parcel, error, isLastTry)),
        ),
      ),
    );
  }

  /** Every step is safe to repeat, so a job that runs twice delivers once. */
  private async deliver(parcel: Parcel): Promise<void> {
    const { orderId, playerId, owner, productName, rarity } = parcel;
    const receipt = await this.receipts.render(seal(parcel));
    await this.upstream.send(leaderboard, {
      method: 'PUT',
      path: `/players/${playerId}/items/${orderId}`,
      body: { owner, name: productName, rarity },
    });

    const news = { type: 'delivered', username: owner.username, productName, rarity } as const;
    const orderedAt = await this.orders.markDelivered(orderId, receipt, news);
    if (!orderedAt) return;
    countJob('delivered');
    delay.record((Date.now() - orderedAt.getTime()) / 1000);
    logger.info({ orderId }, 'Order delivered');
  }

  private async fail({ orderId }: Parcel, error: unknown, isLastTry: boolean): Promise<never> {
    countJob(isLastTry ? 'dead' : 'retried');
    if (isLastTry) {
      logger.error({ orderId, err: error }, 'Delivery failed for the last time; it is now a dead letter');
      await this.orders.markFailed(orderId);
    } else {
      logger.warn({ orderId, err: error }, 'Delivery failed; it will be tried again');
    }
    throw error;
  }
}
