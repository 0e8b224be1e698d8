import { Injectable } from '@nestjs/common';
import { PartnerClient } from '@spanlab/service';
import { z } from 'zod';

export const VENDORS = ['acorn', 'bellows', 'cinder'];
export const FEES = ['shipping', 'insurance', 'customs', 'handling', 'exchange'];

export const offers = z.object({
  region: z.string(),
  currency: z.string(),
  quotes: z.array(z.object({ vendor: z.string(), priceCents: z.int() })),
  fees: z.array(z.object({ kind: z.string(), cents: z.int() })),
});
export type Offers = z.output<typeof offers>;

@Injectable()
export class Vendors {
  constructor(private readonly partners: PartnerClient) {}

  market(): Promise<Pick<Offers, 'region' | 'currency'>> {
    return this.partners.json({ path: '/market' });
  }

  price(vendor: string, productId: number, region: string): Promise<Offers['quotes'][number]> {
    return this.partners.json({ path: `/prices/${vendor}`, query: { productId, region } });
  }

  fee(kind: string, productId: number, region: string): Promise<Offers['fees'][number]> {
    return this.partners.json({ path: `/fees/${kind}`, query: { productId, region } });
  }
}

/** Nine partner calls: the market, a price from each vendor, and each kind of fee. */
export type GatherOffers = (vendors: Vendors, productId: number) => Promise<Offers>;
