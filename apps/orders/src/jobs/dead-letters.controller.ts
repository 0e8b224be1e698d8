import { Controller, HttpCode, Post } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { Jobs } from './jobs.js';

@Controller('dead-letters')
export class DeadLettersController {
  constructor(private readonly jobs: Jobs) {}

  @Post('redrive')
  @HttpCode(200)
  @ApiOperation({ summary: 'Queue jobs that ran out of retries again, up to 1,000 from each queue' })
  async redrive(): Promise<{ redriven: number }> {
    return { redriven: await this.jobs.redrive() };
  }
}
