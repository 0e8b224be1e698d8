import { randomBytes } from 'node:crypto';

export interface NewTrace {
  traceId: string;
  /** The span that the header names as parent. Nobody exports it. */
  callerSpanId: string;
  traceparent: string;
}

/** A trace id of the caller's choosing, so that it can find its own evidence in a shared inspector. */
export function newTrace(): NewTrace {
  const traceId = randomBytes(16).toString('hex');
  const callerSpanId = randomBytes(8).toString('hex');
  return { traceId, callerSpanId, traceparent: `00-${traceId}-${callerSpanId}-01` };
}
