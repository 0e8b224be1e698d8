import { Body, Controller, Delete, Get, HttpCode, Post } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { logger } from '@spanlab/telemetry';
import { z } from 'zod';
import { Simulation, type Drill, vendorName } from '../simulation.js';

const newDrill = z.strictObject({
  mode: z.enum(['fail', 'slow', 'overload']),
  vendor: vendorName
    .default('cinder')
    .describe('In overload mode, this vendor takes its usual time and then fails'),
  seconds: z.int().min(1).max(600),
  delayMs: z.int().min(0).max(10_000).default(1_500).describe('Added to every answer in slow mode'),
});

@Controller('drill')
export class DrillController {
  constructor(private readonly simulation: Simulation) {}

  @Post()
  @ApiOperation({ summary: 'For a set time, make every partner fail or slow down, or overload one vendor' })
  start(@Body({ schema: newDrill }) { mode, seconds, delayMs, vendor }: z.output<typeof newDrill>): {
    drill: Drill;
  } {
    const drill = {
      mode,
      ...(mode === 'overload' && { vendor }),
      delayMs: mode === 'slow' ? delayMs : 0,
      until: new Date(Date.now() + seconds * 1000),
    };
    this.simulation.drill = drill;
    logger.warn({ mode, seconds }, 'Drill started');
    return { drill };
  }

  @Get()
  @ApiOperation({ summary: 'The drill that is running, or null' })
  read(): { drill: Drill | null } {
    return { drill: this.simulation.drill ?? null };
  }

  @Delete()
  @HttpCode(204)
  @ApiOperation({ summary: 'End the drill early' })
  end(): void {
    this.simulation.drill = undefined;
  }
}
