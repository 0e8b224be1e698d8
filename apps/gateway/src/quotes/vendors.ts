import { Injectable } from '@nestjs/common';
import { PartnerClient } from '@spanlab/service';
import type { Offers } from './quotes.js';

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
