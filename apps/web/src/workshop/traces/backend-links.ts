import type { TraceSummary } from '@spanlab/receiver/protocol';

/** Where the browser finds the backends that run. */
export interface Backends {
  jaeger?: string;
  logs?: string;
}

const LOG_MARGIN_MINUTES = 10;

/** VictoriaLogs shows only the last few minutes unless the link names a time. */
function logsLink(base: string, { traceId, startMs, durationMs }: TraceSummary): string {
  const end = new Date(startMs + durationMs + LOG_MARGIN_MINUTES * 60_000);
  const query = new URLSearchParams({
    query: `trace_id:${traceId}`,
    'g0.range_input': `${Math.ceil(durationMs / 60_000) + 2 * LOG_MARGIN_MINUTES}m`,
    'g0.end_input': end.toISOString(),
    'g0.relative_time': 'none',
  });
  return `${base}/select/vmui/#/?${query}`;
}

export function backendLinks(
  { jaeger, logs }: Backends,
  trace: TraceSummary,
): Record<string, string | undefined> {
  return {
    'Open in Jaeger': jaeger && `${jaeger}/trace/${trace.traceId}`,
    'Logs in VictoriaLogs': logs && logsLink(logs, trace),
  };
}
