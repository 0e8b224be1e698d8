import type { NewOrder, Order } from '@spanlab/service';

type Coupon = NonNullable<NewOrder['coupon']>;

const TAX_PERCENT = 8;
const COUPON_CENTS: Record<Coupon, number> = { WELCOME: 500 };

/** Tax is on the price after the coupon, rounded to the nearest cent. */
export function priceOf(
  listCents: number,
  coupon?: Coupon,
): Pick<Order, 'priceCents' | 'taxCents' | 'totalCents'> {
  const priceCents = listCents - (coupon ? COUPON_CENTS[coupon] : 0);
  const taxCents = Math.round((priceCents * TAX_PERCENT) / 100);
  return { priceCents, taxCents, totalCents: priceCents + taxCents };
}
