import type { Order, PrismaClient } from '../generated/client.js';
import type { Draft, OrdersRepository } from '../orders/orders.repository.js';
import type { Payments } from './payments.js';

interface Shop {
  prisma: PrismaClient;
  orders: OrdersRepository;
  payments: Payments;
}

/** Takes payment and stores the order. If the payment fails, no order exists. */
export type Checkout = (shop: Shop, draft: Draft) => Promise<Order>;
