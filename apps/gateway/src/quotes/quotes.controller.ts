import { Controller, Get, Query } from '@nestjs/common';
import { ApiOkResponse, ApiOperation } from '@nestjs/swagger';
import { isBroken, productId } from '@spanlab/service';
import { z } from 'zod';
import * as broken from './quotes.broken.js';
import * as fixed from './quotes.fixed.js';
import { offers } from './quotes.js';
import { Vendors } from './vendors.js';

const quoteQuery = z.object({ productId: productId.default(1) });
const comparison = offers.extend({
  productId: z.int(),
  bestTotalCents: z.int().describe('The lowest price plus every fee'),
});

@Controller('quotes')
export class QuotesController {
  constructor(private readonly vendors: Vendors) {}

  @Get()
  @ApiOperation({ summary: "What a product costs elsewhere. The partners' delays are simulated" })
  @ApiOkResponse({ standardSchema: comparison })
  async compare(
    @Query({ schema: quoteQuery }) query: z.output<typeof quoteQuery>,
  ): Promise<z.output<typeof comparison>> {
    const { gatherOffers } = isBroken('waterfall') ? broken : fixed;
    const found = await gatherOffers(this.vendors, query.productId);
    const bestPrice = Math.min(...found.quotes.map(({ priceCents }) => priceCents));
    return {
      ...query,
      ...found,
      bestTotalCents: found.fees.reduce((sum, { cents }) => sum + cents, bestPrice),
    };
  }
}
