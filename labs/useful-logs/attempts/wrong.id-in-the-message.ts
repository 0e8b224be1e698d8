// Fails: Each of its lines has the order id as a field
// Still prose, inside JSON.
import { logger } from '@spanlab/telemetry';
import { type Checkout, pay, price, Refusal, reserve } from '../checkout-steps.js';

export const checkout: Checkout = async (cart) => {
  const log = logger.child({}, { msgPrefix: `Order ${cart.orderId}: ` });
  try {
    reserve(cart);
    const totalCents = price(cart);
    log.debug({ totalCents }, 'Asking for payment');
    await pay(cart, totalCents);
    log.info({ totalCents }, 'Checkout paid');
    return { orderId: cart.orderId, totalCents };
  } catch (error) {
    if (error instanceof Refusal) log.warn({ reason: error.reason }, 'Checkout refused');
    else log.error({ err: error }, 'Checkout failed');
    throw error;
  }
};
