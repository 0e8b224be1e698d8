import { repoRoot, startServer, type StackInfo } from '@spanlab/stack';
import { onTestFinished } from 'vitest';

/** A second web, told that the stack is shared. It listens on loopback all the same, until the test ends. */
export async function startSharedWeb({ urls }: StackInfo, env: Record<string, string> = {}): Promise<string> {
  const server = await startServer({
    name: 'A shared web',
    args: ['apps/web/.next/standalone/apps/web/server.js'],
    cwd: repoRoot,
    env: {
      SPANLAB_BIND: '0.0.0.0',
      GATEWAY_URL: urls.gateway,
      PARTNERS_URL: urls.partners,
      INSPECTOR_URL: urls.inspector,
      OTEL_SERVICE_NAME: 'web',
      OTEL_EXPORTER_OTLP_ENDPOINT: urls.inspector,
      OTEL_BSP_SCHEDULE_DELAY: '100',
      NEXT_TELEMETRY_DISABLED: '1',
      ...env,
    },
  });
  onTestFinished(async () => void (await server.stop()));
  return server.url;
}
