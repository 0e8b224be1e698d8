import type { Checkout } from './checkout.js';

export const checkout: Checkout = async ({ prisma, orders, payments }, draft) => {
  // If the payment fails, the transaction rolls the order back.
  return prisma.$transaction(async (transaction) => {
    const order = await orders.insert(transaction, draft);
    await payments.authorise(draft);
    return order;
  });
};
