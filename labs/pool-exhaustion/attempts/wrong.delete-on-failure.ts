// Fails: No order exists before its payment is authorised
import type { Checkout } from './checkout.js';

export const checkout: Checkout = async ({ prisma, orders, payments }, draft) => {
  const order = await prisma.$transaction((transaction) => orders.insert(transaction, draft));
  try {
    await payments.authorise(draft);
    return order;
  } catch (error) {
    // The order goes, but its delivery is already queued.
    await prisma.order.delete({ where: { id: order.id } });
    throw error;
  }
};
