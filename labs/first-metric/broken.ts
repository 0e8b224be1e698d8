import { type Checkout, pay, price, reserve } from '../checkout-steps.js';

// Count the outcomes and time the checkouts, with these from '@spanlab/telemetry':
//   const mails = counter('mail.count');  mails.add(1, { kind });
//   const took = histogram('mail.duration', { unit: 's' });  took.record(0.12, { kind });
// A step that refuses throws a `Refusal`, which has a `reason`. An outage throws another error.
export const checkout: Checkout = async (cart) => {
  reserve(cart);
  const totalCents = price(cart);
  await pay(cart, totalCents);
  return { orderId: cart.orderId, totalCents };
};
