import { Injectable } from '@nestjs/common';
import { isBroken, Problem } from '@spanlab/service';
import { Database } from '../database/database.js';
import { isDuplicate, isMissingParent } from '../database/errors.js';
import type { Order } from '../generated/client.js';
import { OrdersRepository, type Purchase } from '../orders/orders.repository.js';
import * as brokenCheckout from './checkout.broken.js';
import * as fixedCheckout from './checkout.fixed.js';
import * as brokenFailure from './failure.broken.js';
import * as fixedFailure from './failure.fixed.js';
import { Refusal } from './failure.js';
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
    const { attempt } = isBroken('swallowed-error') ? brokenFailure : fixedFailure;
    const result = await attempt(() => this.payAndStore(purchase));
    if (result instanceof Refusal) throw Problem.about('coupon', result.reason, 422);
    return result;
  }

  private async payAndStore(purchase: Purchase): Promise<Order | null> {
    const { database, orders, payments } = this;
    const [{ checkout }, prisma] = isBroken('pool-exhaustion')
      ? [brokenCheckout, database.labPrisma]
      : [fixedCheckout, database.prisma];
    try {
      return await checkout({ prisma, orders, payments }, orders.draft(purchase));
    } catch (error) {
      if (isDuplicate(error) || isMissingParent(error)) return null;
      throw error;
    }
  }
}
