// Puts the labs into a Nest service from outside: `node --import` it after @spanlab/telemetry/register.
import { subscribe } from 'node:diagnostics_channel';
import type { Server } from 'node:http';
import { cleanUpSwitches, swapModules } from '@spanlab/labs/switch';
import type { RequestHandler } from 'express';
import type { Providers } from './preload/gateway.js';
import { chooseVariant } from './preload/variant.js';

interface Created {
  name: string;
  app: Providers & { use(middleware: RequestHandler): unknown; getHttpServer(): Server };
}

swapModules();

subscribe('service.created', (message) => {
  const { name, app } = message as Created;
  app.use(chooseVariant);
  app.getHttpServer().once('close', cleanUpSwitches);
  if (name === 'gateway') {
    const ready = import('./preload/gateway.js').then(({ keepFiguresTrue }) => keepFiguresTrue(app));
    app.use((_request, _response, next) => void ready.then(() => next(), next));
  }
});
