import { Controller, Get, Param } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { productParams, type ProductParams } from '@spanlab/service';
import { z } from 'zod';
import { Simulation } from '../simulation.js';

const IMAGE_DELAY_MS = 300;
const LOOKUP_DELAY_MS = 100;
const BADGES = ['staff pick', 'trending', 'back in stock', 'limited run'];

const localeParams = z.object({
  code: z
    .string()
    .regex(/^[a-z]{2,3}(-[a-z0-9]{2,8}){0,2}$/i, { error: 'must be a language tag, such as en-GB' }),
});

@Controller()
export class ContentController {
  constructor(private readonly simulation: Simulation) {}

  @Get('images/:id')
  @ApiOperation({ summary: `Whether the image host has a picture (simulated delay: ${IMAGE_DELAY_MS} ms)` })
  async image(
    @Param({ schema: productParams }) { id }: ProductParams,
  ): Promise<{ id: number; available: boolean; width: number; height: number }> {
    await this.simulation.takeTime(IMAGE_DELAY_MS);
    return { id, available: true, width: 512, height: 512 };
  }

  @Get('locales/:code')
  @ApiOperation({ summary: `The currency for a language tag (simulated delay: ${LOOKUP_DELAY_MS} ms)` })
  async locale(
    @Param({ schema: localeParams }) { code }: z.output<typeof localeParams>,
  ): Promise<{ code: string; currency: string }> {
    await this.simulation.takeTime(LOOKUP_DELAY_MS);
    return { code, currency: code.startsWith('en') ? 'USD' : 'EUR' };
  }

  @Get('tags/:id')
  @ApiOperation({ summary: `A product's marketing tags (simulated delay: ${LOOKUP_DELAY_MS} ms)` })
  async tags(@Param({ schema: productParams }) { id }: ProductParams): Promise<{ tags: string[] }> {
    await this.simulation.takeTime(LOOKUP_DELAY_MS);
    return { tags: BADGES.filter((_, at) => id % (at + 2) === 0) };
  }
}
