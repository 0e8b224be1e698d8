import { type Checkout, pay, price, reserve } from '../checkout-steps.js';

export const checkout: Checkout = async (cart) => {
  console.log(`Starting checkout for ${cart.buyer.email}, ${cart.buyer.address}`);
  try {
    reserve(cart);
    const totalCents = price(cart);
    console.log(`Charging ${totalCents} cents to ${cart.buyer.card}`);
    await pay(cart, totalCents);
    console.log('Done!');
    return { orderId: cart.orderId, totalCents };
  } catch (error) {
    console.log('Something went wrong');
    throw error;
  }
};
