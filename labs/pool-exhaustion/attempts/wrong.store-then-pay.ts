// Fails: When the payment is declined, the buyer is refused and no order exists
import type { Checkout } from './checkout.js';

export const checkout: Checkout = async ({ prisma, orders, payments }, draft) => {
  const order = await prisma.$transaction((transaction) => orders.insert(transaction, draft));
  await payments.authorise(draft);
  return order;
};
