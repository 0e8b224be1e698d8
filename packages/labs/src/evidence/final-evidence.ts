import type { Span, Telemetry } from '@spanlab/doctor';
import type { Stats } from '@spanlab/receiver/protocol';
import type { Copy, Inspector } from '../lab.js';

/** On a busy machine the exporter's default of 10 s would lose telemetry that the lab's mistake did not. */
export const PATIENT_EXPORT = { OTEL_EXPORTER_OTLP_TIMEOUT: '60000' };

const MAX_TRACES = 20_000;

/** Stops a copy with SIGTERM, as a deployment would. Once it has exited, all that it will ever send has arrived. */
export async function finalEvidence(copy: Copy, inspector: Inspector): Promise<Required<Telemetry>> {
  await copy.stop();
  const { truncated, ...evidence } = await inspector.get<Required<Telemetry> & { truncated: boolean }>(
    `/api/evidence?limit=${MAX_TRACES}`,
  );
  const { evicted } = await inspector.get<Stats>('/api/stats');
  if (truncated || evicted.traces > 0) {
    throw new Error('The run made more telemetry than its inspector can return. Send fewer requests.');
  }
  return evidence;
}

export function tracesOf(spans: readonly Span[]): Map<string, Span[]> {
  return Map.groupBy(spans, (span) => span.traceId);
}

export function serverSpanOf(trace: readonly Span[]): Span | undefined {
  return trace.find((span) => span.kind === 'server');
}
