import { NestFactory } from '@nestjs/core';
import pg from 'pg';

export const { ADAPTER, SETUP } = process.env;

const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 2 });
export const query = (n: unknown) => pool.query(`SELECT pg_sleep(0.01) AS request_${Number(n)}`);

/** Makes the app with the adapter, the logger and the telemetry set-up that the test chose. */
export async function createApp(root: any, consoleLogger?: any): Promise<any> {
  const options: any = consoleLogger ? { logger: consoleLogger } : {};
  const imports = [];
  if (SETUP === 'module') {
    const { TelemetryLogger, TelemetryModule } = await import('@spanlab/telemetry/nest');
    imports.push(TelemetryModule.forRoot());
    options.logger = new TelemetryLogger();
  }
  const pino = SETUP === 'pino' ? await import('nestjs-pino') : undefined;
  if (pino) imports.push(pino.LoggerModule.forRoot());

  const module = { module: root, imports };
  const app =
    ADAPTER === 'fastify'
      ? await NestFactory.create(
          module,
          new (await import('@nestjs/platform-fastify')).FastifyAdapter(),
          options,
        )
      : await NestFactory.create(module, options);
  if (pino) app.useLogger(app.get(pino.Logger));
  return app;
}

export async function listen(app: any) {
  await app.listen(0, '127.0.0.1');
  console.log(`port ${app.getHttpServer().address().port}`);
}
