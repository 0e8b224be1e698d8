import { type Checkout, pay, price, reserve } from '../checkout-steps.js';

// Log with `logger` from '@spanlab/telemetry': logger.info({ mailId }, 'Mail sent')
// A step that refuses throws a `Refusal`, which has a `reason`. An outage throws another error.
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
