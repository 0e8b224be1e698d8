import type { SpanProcessor } from '@opentelemetry/sdk-trace';
import { flushReporters } from '../errors/reporters.js';
import { processWide } from '../process-wide.js';

export interface Pipeline {
  /** Samples by outcome, redacts and exports. A span that ended elsewhere can be given to its `onEnd`. */
  spanProcessor: SpanProcessor;
  /** Resolves to whether everything was settled in time. */
  flush(): Promise<boolean>;
}

export const running = processWide<{ started: boolean; serviceName?: string; pipeline?: Pipeline }>(
  'running',
  () => ({
    started: false,
  }),
);

/**
 * Exports all that is waiting, and error reports too. It never rejects, waits at most `flushTimeoutMs`,
 * and leaves telemetry running.
 */
export async function flushTelemetry(): Promise<void> {
  await (running.pipeline?.flush() ?? flushReporters());
}
