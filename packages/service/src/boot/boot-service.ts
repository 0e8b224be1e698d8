import 'reflect-metadata';
import { channel } from 'node:diagnostics_channel';
import type { Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { DocumentBuilder, SwaggerModule, type OpenAPIObject } from '@nestjs/swagger';
import { flushTelemetry, logger } from '@spanlab/telemetry';
import { TelemetryLogger } from '@spanlab/telemetry/nest';
import { z } from 'zod';
import { allowedMethods } from '../openapi/allowed-methods.js';
import { describeErrors } from '../openapi/describe-errors.js';
import { ProblemFilter, type OutageCheck } from '../problems/problem.filter.js';
import { BODY_LIMIT_BYTES, validationPipe } from '../problems/validation.js';
import { announceRequest } from '../requests/announce-request.js';
import { drainOnSignal } from './drain.js';
import { reportStart, VERSION } from './lifecycle-metrics.js';
import { readSettings, wholeNumber } from './settings.js';

interface ServiceDefinition {
  name: string;
  description: string;
  module: Type;
  /** Used when PORT is not set. */
  port: number;
  /** Names the database whose absence caused an error, which makes that error a 503. */
  outageOf?: OutageCheck;
  /** Runs before the app listens. */
  configure?: (app: NestExpressApplication) => void;
}

// Longer than any caller keeps an idle connection, so the caller is always the one to close it.
const KEEP_ALIVE_MS = 65_000;

/** Lets a preload add to an app, as a profiler or a fault injector would, before it has routes. */
const created = channel('service.created');

/** Starts a Nest app the way every service starts. Telemetry is already running: it is preloaded. */
export async function bootService(service: ServiceDefinition): Promise<void> {
  const { HOST, PORT } = readSettings({
    HOST: z.string().default('127.0.0.1'),
    PORT: wholeNumber(0, 65_535).default(service.port),
  });
  try {
    const app = await createApp(service);
    await app.listen(PORT, HOST);
    reportStart();
    logger.info(`${service.name} listens on ${await app.getUrl()}`);
  } catch (error) {
    const busy = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    if (busy) logger.fatal(`Port ${PORT} is in use. Stop what holds it, or set PORT.`);
    else logger.fatal({ err: error }, `${service.name} could not start`);
    await flushTelemetry();
    process.exit(1);
  }
}

async function createApp(service: ServiceDefinition): Promise<NestExpressApplication> {
  const app = await NestFactory.create<NestExpressApplication>(service.module, {
    logger: new TelemetryLogger(),
    bodyParser: false,
    abortOnError: false,
  });
  app.disable('x-powered-by');
  app.set('etag', false);
  app.getHttpServer().keepAliveTimeout = KEEP_ALIVE_MS;
  app.use(drainOnSignal(app), announceRequest);
  created.publish({ name: service.name, app });
  app.useBodyParser('json', { limit: BODY_LIMIT_BYTES });
  app.useGlobalPipes(validationPipe);

  const about = new DocumentBuilder()
    .setTitle(`Spanlab ${service.name}`)
    .setDescription(service.description)
    .setVersion(VERSION)
    .addBearerAuth()
    .build();
  let made: OpenAPIObject | undefined;
  const document = (): OpenAPIObject => (made ??= describeErrors(SwaggerModule.createDocument(app, about)));
  SwaggerModule.setup('api-docs', app, document, { swaggerOptions: { validatorUrl: null } });
  app.useGlobalFilters(new ProblemFilter((path) => allowedMethods(document(), path), service.outageOf));
  service.configure?.(app);
  return app;
}
