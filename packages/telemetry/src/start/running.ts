import type { SpanProcessor } from '@opentelemetry/sdk-trace';
import { flushReporters } from '../errors/reporters.js';
import { processWide } from '../process-wide.js';

export interface Pipeline {
  /** Samples by outcome, redacts and exports. A span that ended elsewhere can be given to its `onEnd`. */
  spanProcessor: SpanProcessor;
  /** Resolves to whether everything was settled in time. */
  flush(): Promise<boolean>;
  /** Sends the waiting spans alone. The overhead benchmark calls it where it flushes a peer's tracer provider. */
  sendSpans(): Promise<unknown>;
}

interface Running {
  started: boolean;
  serviceName?: string;
  pipeline?: Pipeline;
  hasData?: boolean;
  onData?(): void;
}

export const running = processWide<Running>('running', () => ({ started: false }));

/** Says that this process now has telemetry to lose. */
export function noteData(): void {
  if (running.hasData) return;
  running.hasData = true;
  running.onData?.();
}

/**
 * Exports all that is waiting, and error reports too. It never rejects, waits at most `flushTimeoutMs`,
 * and leaves telemetry running.
 */
export async function flushTelemetry(): Promise<void> {
  await (running.pipeline?.flush() ?? flushReporters());
}
