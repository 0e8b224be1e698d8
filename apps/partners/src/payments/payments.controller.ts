import { Body, Controller, Post } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { z } from 'zod';
import { Simulation } from '../simulation.js';

const DELAY_MS = 300;

const payment = z.strictObject({ reference: z.string().min(1).max(200), amountCents: z.int().min(0) });

@Controller('payments')
export class PaymentsController {
  constructor(private readonly simulation: Simulation) {}

  @Post()
  @ApiOperation({ summary: `Authorise a payment; no money moves (simulated delay: ${DELAY_MS} ms)` })
  async authorise(
    @Body({ schema: payment }) { reference }: z.output<typeof payment>,
  ): Promise<{ reference: string; status: 'authorised' }> {
    await this.simulation.takeTime(DELAY_MS);
    return { reference, status: 'authorised' };
  }
}
