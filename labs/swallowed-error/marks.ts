import type { LogRecord } from '@spanlab/doctor';
import type { TraceEvidence } from '@spanlab/labs/kit';

const ERROR_SEVERITY = 17;

/** Only orders' own spans count: the gateway's call fails with the 422 on both sides. */
export function isMarked({ spans }: TraceEvidence): boolean {
  return spans.some(({ service, status }) => service === 'orders' && status === 'error');
}

export function errorLines(logs: LogRecord[]): LogRecord[] {
  return logs.filter(({ severityNumber }) => severityNumber >= ERROR_SEVERITY);
}

/** Reports and logs travel apart from spans. Orders logs each purchase's answer last, whatever the variant. */
export function hasAllArrived(trace: TraceEvidence): boolean {
  const isAnswered = trace.logs.some(
    ({ service, body }) => service === 'orders' && body === 'Request answered',
  );
  return isAnswered && (!isMarked(trace) || trace.errors.length > 0);
}
