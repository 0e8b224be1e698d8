// No child logger, other names, and a refusal at the level of info.
import { logger } from '@spanlab/telemetry';
import { type Checkout, pay, price, Refusal, reserve } from '../checkout-steps.js';

export const checkout: Checkout = async (cart) => {
  const order = { id: cart.orderId };
  logger.info({ order, user: { id: cart.buyer.id } }, 'checkout started');
  try {
    reserve(cart);
    const totalCents = price(cart);
    await pay(cart, totalCents);
    logger.info({ order, amount: totalCents }, 'checkout finished');
    return { orderId: cart.orderId, totalCents };
  } catch (error) {
    logger[error instanceof Refusal ? 'info' : 'error']({ order, err: error }, 'checkout did not finish');
    throw error;
  }
};
