import { Injectable } from '@nestjs/common';
import {
  outcomeCounter,
  Problem,
  signInAgain,
  type NewOrder,
  type Order,
  type OrderList,
  type Page,
} from '@spanlab/service';
import { counter, histogram, setRequestAttributes } from '@spanlab/telemetry';
import { CheckoutService } from '../checkout/checkout.service.js';
import type { Order as OrderRow } from '../generated/client.js';
import { ProductsService } from '../products/products.service.js';
import type { SignIn } from '../users/current-sign-in.js';
import { UsersRepository } from '../users/users.repository.js';
import { OrdersRepository } from './orders.repository.js';

const countOrder = outcomeCounter('orders.placed', { description: 'Purchases', unit: '{order}' }, [
  'created',
  'replayed',
  'failed',
]);
const revenue = counter('orders.revenue', { description: 'Money taken, with tax', unit: '{cent}' });
const value = histogram('orders.value', {
  description: "An order's total",
  unit: '{cent}',
  buckets: [500, 1_000, 2_500, 5_000, 7_500, 10_000, 15_000, 20_000, 30_000],
});

function toOrder({ idempotencyKey, coupon, createdAt, deliveredAt, ...order }: OrderRow): Order {
  return { ...order, createdAt: createdAt.toISOString(), deliveredAt: deliveredAt?.toISOString() ?? null };
}

@Injectable()
export class OrdersService {
  constructor(
    private readonly orders: OrdersRepository,
    private readonly users: UsersRepository,
    private readonly products: ProductsService,
    private readonly checkout: CheckoutService,
  ) {}

  async place(
    userId: string,
    idempotencyKey: string,
    wish: NewOrder,
    signIn?: SignIn,
  ): Promise<{ order: Order; isNew: boolean }> {
    const earlier = await this.orders.find(userId, { idempotencyKey });
    if (earlier && signIn && !(await this.users.isCurrent(signIn))) throw signInAgain();
    const created = earlier ? null : await this.create(userId, idempotencyKey, wish, signIn);
    // With neither, a request with the same key won the race, or the player was deleted meanwhile.
    const row = earlier ?? created ?? (await this.orders.find(userId, { idempotencyKey }));
    if (!row) throw signInAgain();
    if (row.productId !== wish.productId || row.coupon !== (wish.coupon ?? null)) {
      throw Problem.about('Idempotency-Key', 'was already used for a different order', 422);
    }
    setRequestAttributes({ 'order.id': row.id });
    countOrder(created ? 'created' : 'replayed');
    return { order: toOrder(row), isNew: created !== null };
  }

  async read(userId: string, id: string): Promise<Order> {
    const row = await this.orders.find(userId, { id });
    if (!row) throw Problem.about('id', 'is none of your orders', 404);
    return toOrder(row);
  }

  async list(userId: string, page: Page): Promise<OrderList> {
    const [rows, total] = await this.orders.list(userId, page);
    return { orders: rows.map(toOrder), total };
  }

  private async create(
    id: string,
    idempotencyKey: string,
    { productId, coupon }: NewOrder,
    signIn?: SignIn,
  ): Promise<OrderRow | null> {
    const [buyer, product] = await Promise.all([
      this.users.find({ id }),
      this.products.require(productId, 'productId'),
    ]);
    if (!buyer || (signIn && signIn.passwordVersion !== buyer.passwordVersion)) throw signInAgain();
    const row = await this.checkout
      .complete({ buyer, product, coupon, idempotencyKey })
      .catch((error: unknown) => {
        countOrder('failed');
        throw error;
      });
    if (row) {
      revenue.add(row.totalCents);
      value.record(row.totalCents);
    }
    return row;
  }
}
