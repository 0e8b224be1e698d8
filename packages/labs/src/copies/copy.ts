import { randomUUID } from 'node:crypto';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { startServer } from '@spanlab/stack/processes';
import { appFolder, repositoryRoot } from '../catalogue/files.js';
import type { Copy, CopyOptions, LabContext, LabStack } from '../lab.js';

const SERVICE_PRELOAD = path.join(appFolder('workshop'), 'dist/preload.js');
const WEB_PRELOAD = path.join(repositoryRoot, 'packages/labs/dist/switching/web.mjs');

/** Left alone, V8 keeps doubling a busy process's young generation, which on a chart looks like a leak. */
const YOUNG_HEAP = '--max-semi-space-size=8';

/** Starts a second copy of a built service. It uses the stack's databases and neighbours. */
export function launchCopy(
  options: CopyOptions,
  { labId, stack, signal }: Pick<LabContext, 'labId' | 'stack' | 'signal'>,
  nodeOptions: string[] = [],
): Promise<Copy> {
  const { app, inspector, standIn, heapMb } = options;
  const imports = preloadsOf(options).map((name) =>
    path.isAbsolute(name) ? pathToFileURL(name).href : name,
  );
  const ownEntry = app === 'web' ? '.next/standalone/apps/web/server.js' : 'dist/main.js';
  return startServer({
    name: `The temporary instance of ${app}`,
    args: [
      ...nodeOptions,
      ...(heapMb ? [`--max-old-space-size=${heapMb}`, YOUNG_HEAP] : []),
      ...imports.flatMap((name) => ['--import', name]),
      options.entry ?? ownEntry,
    ],
    cwd: appFolder(app),
    signal,
    env: {
      ...stackSettings(stack),
      OTEL_SERVICE_NAME: app,
      OTEL_EXPORTER_OTLP_ENDPOINT: inspector.url,
      SENTRY_DSN: app === 'web' || app === 'orders' ? inspector.sentryDsn : undefined,
      SPANLAB_STAND_INS: standIn && JSON.stringify({ [labId]: standIn }),
      ...options.env,
    },
  });
}

/** The workshop's own comes last, as in the stack. A service that asks for none gets none. */
function preloadsOf({ app, preload, withoutLabs }: CopyOptions): string[] {
  if (withoutLabs) return preload ?? [];
  if (app === 'web') return [...(preload ?? []), WEB_PRELOAD];
  return preload?.length === 0 ? [] : [...(preload ?? ['@spanlab/telemetry/register']), SERVICE_PRELOAD];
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
