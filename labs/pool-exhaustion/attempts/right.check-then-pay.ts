import type { Checkout } from './checkout.js';

export const checkout: Checkout = async ({ prisma, orders, payments }, draft) => {
  // A short read first: a buyer who was deleted meanwhile is not charged.
  await prisma.user.findFirstOrThrow({ where: { id: draft.order.userId } });
  await payments.authorise(draft);
  return prisma.$transaction(async (transaction) => {
    const order = await orders.insert(transaction, draft);
    return order;
  });
};
