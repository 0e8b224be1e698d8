import { type Checkout, pay, price, reserve } from '../checkout-steps.js';

export const checkout: Checkout = async (cart) => {
  reserve(cart);
  const totalCents = price(cart);
  await pay(cart, totalCents);
  return { orderId: cart.orderId, totalCents };
};
