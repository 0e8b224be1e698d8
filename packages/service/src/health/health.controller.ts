import { Controller, Get, Res } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import type { Response } from 'express';
import { Problem, sendProblem } from '../problems/problem.js';
import { Readiness } from './readiness.js';

@Controller('health')
export class HealthController {
  constructor(private readonly readiness: Readiness) {}

  @Get('live')
  @ApiOperation({ summary: 'The process is running' })
  live(): { status: string } {
    return { status: 'live' };
  }

  @Get('ready')
  @ApiOperation({ summary: 'The process and everything it needs can take traffic' })
  async ready(@Res() response: Response): Promise<void> {
    const missing = await this.readiness.missing();
    if (missing.length === 0) response.json({ status: 'ready' });
    // Sent, not thrown: a probe that finds the app unready is no error to report.
    else
      sendProblem(response, new Problem(503, `Waiting for ${missing.join(', ')}.`, { service: missing[0] }));
  }
}
