// The steps of the small checkout that the labs on metrics and on logs instrument.
import { priceOf } from '../apps/orders/src/orders/pricing.js';
import { catalogue } from '../apps/orders/src/products/catalogue.js';

export interface Cart {
  orderId: string;
  productId: number;
  coupon?: 'WELCOME';
  buyer: { id: string; email: string; address: string; card: string };
}

export interface Receipt {
  orderId: string;
  totalCents: number;
}

export type Checkout = (cart: Cart) => Promise<Receipt>;

/** A checkout that cannot go on for a reason of the buyer's. Any other error is a fault of ours, or of a partner. */
export class Refusal extends Error {
  constructor(
    readonly reason: 'sold_out' | 'bad_coupon' | 'card_declined',
    message: string,
  ) {
    super(message);
  }
}

/** Throws a Refusal for a product that the shop no longer has. */
export function reserve({ orderId, productId }: Cart): void {
  if (!catalogue[productId - 1])
    throw new Refusal('sold_out', `Product ${productId} of order ${orderId} is sold out`);
}

/** The total in cents. Throws a Refusal for a coupon that is worth more than the product. */
export function price({ orderId, productId, coupon }: Cart): number {
  const { totalCents } = priceOf(catalogue[productId - 1]?.priceCents ?? 0, coupon);
  if (totalCents < 0) throw new Refusal('bad_coupon', `The coupon does not fit order ${orderId}`);
  return totalCents;
}

/** Takes about 300 ms, the partner's simulated delay. Rejects with a Refusal for a declined card. */
export async function pay({ orderId }: Cart, amountCents: number): Promise<void> {
  const response = await fetch(`${process.env.PARTNERS_URL}/payments`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ reference: orderId, amountCents }),
  });
  await response.arrayBuffer();
  if (response.status === 402)
    throw new Refusal('card_declined', `The card was declined for order ${orderId}`);
  if (!response.ok) throw new Error(`The payment partner answered ${response.status} for order ${orderId}`);
}
