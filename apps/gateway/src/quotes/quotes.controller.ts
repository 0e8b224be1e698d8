import { Controller, Get, Query } from '@nestjs/common';
import { ApiNotFoundResponse, ApiOkResponse, ApiOperation } from '@nestjs/swagger';
import { productId } from '@spanlab/service';
import { z } from 'zod';
import { gatherOffers } from './gather-offers.js';
import { KnownProducts } from './known-products.js';
import { offers, Vendors } from './quotes.js';

const quoteQuery = z.object({ productId: productId.default(1).describe('Default: 1') });
const comparison = offers.extend({
  productId: z.int(),
  bestTotalCents: z.int().describe('The lowest price plus every fee'),
});

@Controller('quotes')
export class QuotesController {
  constructor(
    private readonly vendors: Vendors,
    private readonly products: KnownProducts,
  ) {}

  @Get()
  @ApiOperation({ summary: "What a product costs elsewhere. The partners' delays are simulated" })
  @ApiOkResponse({ standardSchema: comparison })
  @ApiNotFoundResponse({ description: 'No such product' })
  async compare(
    @Query({ schema: quoteQuery }) query: z.output<typeof quoteQuery>,
  ): Promise<z.output<typeof comparison>> {
    await this.products.require(query.productId);
    const found = await gatherOffers(this.vendors, query.productId);
    const bestPrice = Math.min(...found.quotes.map(({ priceCents }) => priceCents));
    return {
      ...query,
      ...found,
      bestTotalCents: found.fees.reduce((sum, { cents }) => sum + cents, bestPrice),
    };
  }
}
