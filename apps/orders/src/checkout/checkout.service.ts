import { Injectable } from '@nestjs/common';
import { Problem } from '@spanlab/service';
import { Database } from '../database/database.js';
import { isDuplicate, isMissingParent } from '../database/errors.js';
import type { Order } from '../generated/client.js';
import { OrdersRepository, type Purchase } from '../orders/orders.repository.js';
import { attempt } from './attempt.js';
import { Refusal } from './failure.js';
import { checkout } from './pay-and-store.js';
import { Payments } from './payments.js';

@Injectable()
export class CheckoutService {
  constructor(
    private readonly database: Database,
    private readonly orders: OrdersRepository,
    private readonly payments: Payments,
  ) {}

  /** Null when the key was taken, or the buyer deleted, while this purchase was under way. */
  async complete(purchase: Purchase): Promise<Order | null> {
    const result = await attempt(() => this.payAndStore(purchase));
    if (result instanceof Refusal) throw Problem.about('coupon', result.reason, 422);
    return result;
  }

  private async payAndStore(purchase: Purchase): Promise<Order | null> {
    const { database, orders, payments } = this;
    try {
      return await checkout({ prisma: database.prisma, orders, payments }, orders.draft(purchase));
    } catch (error) {
      if (isDuplicate(error) || isMissingParent(error)) return null;
      throw error;
    }
  }
}
