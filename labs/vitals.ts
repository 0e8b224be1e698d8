// A preload for a second copy. It answers what only the process itself can know, under a path that gets no spans.
import { subscribe } from 'node:diagnostics_channel';
import type { Express } from 'express';
import { collectGarbage } from './collect-garbage.js';

/** `GET /health/cpu` */
export interface CpuTimes {
  eventLoopMs: number;
  processMs: number;
}

const millisecondsOf = ({ user, system }: NodeJS.CpuUsage): number => (user + system) / 1000;

subscribe('service.created', (message) => {
  const { app } = message as { app: Pick<Express, 'use'> };
  app.use('/health/cpu', (_request, response) => {
    const times = {
      eventLoopMs: millisecondsOf(process.threadCpuUsage()),
      processMs: millisecondsOf(process.cpuUsage()),
    };
    response.json(times satisfies CpuTimes);
  });
  app.use('/health/heap', (_request, response) => {
    collectGarbage();
    const { heapUsed, external } = process.memoryUsage();
    response.json({ bytes: heapUsed + external });
  });
});
