// Fails: Its values are in that unit
// Says seconds, and records milliseconds.
import { counter, histogram } from '@spanlab/telemetry';
import { type Checkout, pay, price, Refusal, reserve } from '../checkout-steps.js';

const checkouts = counter('checkout.count', { unit: '{checkout}' });
const duration = histogram('checkout.duration', { unit: 's' });

export const checkout: Checkout = async (cart) => {
  const startedAt = performance.now();
  let outcome = 'paid';
  try {
    reserve(cart);
    const totalCents = price(cart);
    await pay(cart, totalCents);
    return { orderId: cart.orderId, totalCents };
  } catch (error) {
    outcome = error instanceof Refusal ? error.reason : 'error';
    throw error;
  } finally {
    checkouts.add(1, { outcome });
    duration.record(performance.now() - startedAt, { outcome });
  }
};
