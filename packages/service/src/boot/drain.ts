import type { NestExpressApplication } from '@nestjs/platform-express';
import { flushTelemetry, logger } from '@spanlab/telemetry';
import type { RequestHandler } from 'express';
import { reportStop } from './lifecycle-metrics.js';

const DEADLINE_MS = 25_000;
const SWEEP_MS = 100;

/**
 * On SIGTERM or SIGINT: stops listening, finishes accepted requests and jobs, then flushes telemetry.
 * Returns the middleware that tells busy keep-alive callers to go elsewhere.
 */
export function drainOnSignal(app: NestExpressApplication): RequestHandler {
  let draining = false;

  async function drain(): Promise<void> {
    if (draining) return;
    draining = true;
    logger.info('Draining');
    setTimeout(() => void giveUp(), DEADLINE_MS).unref();
    // server.close() waits for connections that became idle after it was called.
    const sweep = setInterval(() => app.getHttpServer().closeIdleConnections(), SWEEP_MS);
    try {
      await app.close();
    } catch (error) {
      logger.error({ err: error }, 'Could not stop cleanly');
      process.exitCode = 1;
    }
    clearInterval(sweep);
    reportStop();
    await flushTelemetry();
  }

  async function giveUp(): Promise<void> {
    logger.error(`Still busy ${DEADLINE_MS / 1000} s after the signal; stopping now`);
    await flushTelemetry();
    process.exit(1);
  }

  process.on('SIGTERM', () => void drain());
  process.on('SIGINT', () => void drain());

  return (_request, response, next) => {
    if (draining) response.setHeader('Connection', 'close');
    next();
  };
}
