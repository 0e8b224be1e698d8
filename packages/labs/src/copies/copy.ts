import { randomUUID } from 'node:crypto';
import path from 'node:path';
import type { Inspector } from '../evidence/inspector.js';
import type { LabStack } from '../lab.js';
import { repositoryRoot } from '../repository.js';
import { type Server, startServer } from './process.js';

export type AppName = 'web' | 'gateway' | 'orders' | 'leaderboard' | 'partners';

export interface CopyOptions {
  app: AppName;
  /** Where its OTLP and its Sentry reports go. */
  inspector: Pick<Inspector, 'url' | 'sentryDsn'>;
  /**
   * What `node --import` loads, in order: package names, or paths from the app's folder such as
   * `./dist/labs/sampling.broken.js`. The default is `@spanlab/telemetry/register`; for web, nothing.
   */
  preload?: string[];
  /** The script to run, from the app's folder. The default is the service's own. */
  entry?: string;
  /** Added to the settings that point it at the stack. `undefined` removes one. */
  env?: Record<string, string | undefined>;
}

export type Copy = Server;

/** Starts a second copy of a built service. It uses the stack's databases and neighbours. */
export function launchCopy(
  options: CopyOptions,
  where: { stack: LabStack; dir: string; signal: AbortSignal },
): Promise<Copy> {
  const { app, inspector } = options;
  const { preload = app === 'web' ? [] : ['@spanlab/telemetry/register'] } = options;
  return startServer({
    name: `The second copy of ${app}`,
    args: [...preload.flatMap((module) => ['--import', module]), options.entry ?? entryOf(app, where.dir)],
    cwd: where.dir,
    signal: where.signal,
    env: {
      ...stackSettings(where.stack),
      OTEL_SERVICE_NAME: app,
      OTEL_EXPORTER_OTLP_ENDPOINT: inspector.url,
      SENTRY_DSN: app === 'web' || app === 'orders' ? inspector.sentryDsn : undefined,
      ...options.env,
    },
  });
}

function entryOf(app: AppName, dir: string): string {
  if (app !== 'web') return 'dist/main.js';
  return path.join('.next/standalone', path.relative(repositoryRoot, dir), 'server.js');
}

function stackSettings({ urls, databaseUrl, mongoUri, labKey }: LabStack): Record<string, string> {
  return {
    NODE_ENV: 'production',
    GATEWAY_URL: urls.gateway,
    ORDERS_URL: urls.orders,
    LEADERBOARD_URL: urls.leaderboard,
    PARTNERS_URL: urls.partners,
    INSPECTOR_URL: urls.inspector,
    DATABASE_URL: databaseUrl,
    MONGODB_URI: mongoUri,
    LAB_KEY: labKey,
    SESSION_SECRET: randomUUID(),
    // A copy must not take the stack's jobs.
    DELIVERY_WORKER: 'false',
    NEXT_TELEMETRY_DISABLED: '1',
    // The stock SDK's other detectors call cloud metadata addresses.
    OTEL_NODE_RESOURCE_DETECTORS: 'host,process',
    OTEL_BSP_SCHEDULE_DELAY: '200',
    OTEL_BLRP_SCHEDULE_DELAY: '200',
  };
}
