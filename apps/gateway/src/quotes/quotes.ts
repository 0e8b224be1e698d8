import { z } from 'zod';
import type { Vendors } from './vendors.js';

export const VENDORS = ['acorn', 'bellows', 'cinder'];
export const FEES = ['shipping', 'insurance', 'customs', 'handling', 'exchange'];

export const offers = z.object({
  region: z.string(),
  currency: z.string(),
  quotes: z.array(z.object({ vendor: z.string(), priceCents: z.int() })),
  fees: z.array(z.object({ kind: z.string(), cents: z.int() })),
});
export type Offers = z.output<typeof offers>;

/** Nine partner calls: the market, a price from each vendor, and each kind of fee. */
export type GatherOffers = (vendors: Vendors, productId: number) => Promise<Offers>;
