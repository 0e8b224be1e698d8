// Fails: When its delivery cannot be queued, the order is not stored either
import type { Checkout } from './checkout.js';

export const checkout: Checkout = async ({ prisma, orders, payments }, draft) => {
  await payments.authorise(draft);
  return orders.insert(prisma, draft);
};
