// With the OpenTelemetry API alone: two counters, and milliseconds, which its default buckets fit.
import { metrics } from '@opentelemetry/api';
import { type Checkout, pay, price, Refusal, reserve } from '../checkout-steps.js';

const meter = metrics.getMeter('checkout');
const attempts = meter.createCounter('shop.checkout.attempts');
const failures = meter.createCounter('shop.checkout.failures');
const latency = meter.createHistogram('shop.checkout.latency', { unit: 'ms' });

export const checkout: Checkout = async (cart) => {
  const start = Date.now();
  attempts.add(1, { coupon: Boolean(cart.coupon) });
  try {
    reserve(cart);
    const totalCents = price(cart);
    await pay(cart, totalCents);
    return { orderId: cart.orderId, totalCents };
  } catch (error) {
    failures.add(1, {
      'error.type': error instanceof Refusal ? error.reason : '_OTHER',
      product: cart.productId,
    });
    throw error;
  } finally {
    latency.record(Date.now() - start);
  }
};
