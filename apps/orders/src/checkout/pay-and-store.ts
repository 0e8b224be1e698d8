import type { Checkout } from './checkout.js';

export const checkout: Checkout = async ({ prisma, orders, payments }, draft) => {
  // A transaction holds one of the pool's connections until it ends, so the slow call comes first.
  await payments.authorise(draft);
  return prisma.$transaction((transaction) => orders.insert(transaction, draft));
};
