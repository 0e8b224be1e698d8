import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  DELIVERY_CHANNEL,
  type DeliveryNews,
  type NewOrder,
  type Page,
  type Product,
} from '@spanlab/service';
import { Database, type Transaction } from '../database/database.js';
import { DeliveryQueue } from '../delivery/delivery.queue.js';
import type { Parcel } from '../delivery/parcel.js';
import type { Order as OrderRow, Prisma, User as UserRow } from '../generated/client.js';
import { priceOf } from './pricing.js';

export class NegativePrice extends Error {
  override readonly name = 'NegativePrice';
}

export interface Purchase {
  buyer: UserRow;
  product: Product;
  coupon: NewOrder['coupon'];
  idempotencyKey: string;
}

/** An order and its delivery, ready to store. */
export interface Draft {
  order: Prisma.OrderCreateManyInput;
  parcel: Parcel;
}

@Injectable()
export class OrdersRepository {
  constructor(
    private readonly database: Database,
    private readonly deliveries: DeliveryQueue,
  ) {}

  /** Throws NegativePrice for an order that must never be stored. */
  draft({ buyer, product, coupon, idempotencyKey }: Purchase): Draft {
    const { priceCents, taxCents, totalCents } = priceOf(product.priceCents, coupon);
    if (priceCents < 0) throw new NegativePrice(`Product ${product.id} would cost ${priceCents} cents`);
    const id = randomUUID();
    const sale = { productName: product.name, priceCents, taxCents };
    const owner = { username: buyer.username, version: buyer.version };
    return {
      order: { ...sale, id, userId: buyer.id, productId: product.id, coupon, idempotencyKey, totalCents },
      parcel: { ...sale, orderId: id, playerId: buyer.id, owner, rarity: product.rarity },
    };
  }

  /** Stores the order and queues its delivery: both, or neither. */
  async insert(transaction: Transaction, { order, parcel }: Draft): Promise<OrderRow> {
    const row = await transaction.order.create({ data: order });
    await this.deliveries.add(transaction, parcel);
    return row;
  }

  // Prisma runs a query when it is awaited. `async` makes that happen here, inside this method's span.
  async find(userId: string, which: { id: string } | { idempotencyKey: string }): Promise<OrderRow | null> {
    return this.database.prisma.order.findFirst({ where: { userId, ...which } });
  }

  list(userId: string, { limit, offset }: Page): Promise<[OrderRow[], number]> {
    const { order } = this.database.prisma;
    const where = { userId };
    return Promise.all([
      order.findMany({ where, orderBy: [{ createdAt: 'desc' }, { id: 'asc' }], skip: offset, take: limit }),
      order.count({ where }),
    ]);
  }

  /** Marks and announces in one statement. Gives the time of the order, or nothing if this was done before. */
  async markDelivered(id: string, receipt: string, news: DeliveryNews): Promise<Date | undefined> {
    const [row] = await this.database.prisma.$queryRaw<{ createdAt: Date }[]>`
      UPDATE "Order" SET status = 'delivered', receipt = ${receipt}, "deliveredAt" = now()
      WHERE id = ${id}::uuid AND status <> 'delivered'
      RETURNING "createdAt", pg_notify(${DELIVERY_CHANNEL}, ${JSON.stringify(news)})::text`;
    return row?.createdAt;
  }

  async markFailed(id: string): Promise<void> {
    await this.database.prisma.order.updateMany({
      where: { id, status: 'pending' },
      data: { status: 'failed' },
    });
  }
}
