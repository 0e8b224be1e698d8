import { crc32 } from 'node:zlib';
import { Controller, Get, Param, Query } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { productId } from '@spanlab/service';
import { z } from 'zod';
import { Simulation } from '../simulation.js';

const DELAY_MS = 100;

const word = z.string().regex(/^[a-z]{1,32}$/, { error: 'must be 1 to 32 lower-case letters' });
const vendorParams = z.object({ vendor: word });
const feeParams = z.object({ kind: word });
const offerQuery = z.object({ productId: productId.default(1), region: word.default('us') });
type OfferQuery = z.output<typeof offerQuery>;

/** The same question always gets the same number, so that two runs can be compared. */
const steadyNumber = (below: number, ...question: unknown[]): number => crc32(question.join('/')) % below;

@Controller()
export class PricesController {
  constructor(private readonly simulation: Simulation) {}

  @Get('market')
  @ApiOperation({ summary: `The region that prices and fees depend on (simulated delay: ${DELAY_MS} ms)` })
  async market(): Promise<{ region: string; currency: string }> {
    await this.simulation.takeTime(DELAY_MS);
    return { region: 'us', currency: 'USD' };
  }

  @Get('prices/:vendor')
  @ApiOperation({ summary: `One vendor's price (simulated delay: ${DELAY_MS} ms)` })
  async price(
    @Param({ schema: vendorParams }) { vendor }: z.output<typeof vendorParams>,
    @Query({ schema: offerQuery }) { productId, region }: OfferQuery,
  ): Promise<{ vendor: string; priceCents: number }> {
    await this.simulation.takeTime(DELAY_MS, vendor);
    return { vendor, priceCents: productId * 400 + steadyNumber(600, vendor, productId, region) };
  }

  @Get('fees/:kind')
  @ApiOperation({ summary: `One kind of fee (simulated delay: ${DELAY_MS} ms)` })
  async fee(
    @Param({ schema: feeParams }) { kind }: z.output<typeof feeParams>,
    @Query({ schema: offerQuery }) { productId, region }: OfferQuery,
  ): Promise<{ kind: string; cents: number }> {
    await this.simulation.takeTime(DELAY_MS);
    return { kind, cents: 20 + steadyNumber(180, kind, productId, region) };
  }
}
