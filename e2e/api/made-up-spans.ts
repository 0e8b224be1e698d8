import { randomBytes } from 'node:crypto';

/** One span that no request made, as OTLP JSON that a collector would take. */
export function madeUpSpans() {
  const traceId = randomBytes(16).toString('hex');
  const now = `${Date.now()}000000`;
  const span = {
    traceId,
    spanId: '1'.repeat(16),
    name: 'made up',
    startTimeUnixNano: now,
    endTimeUnixNano: now,
  };
  const resource = { attributes: [{ key: 'service.name', value: { stringValue: 'orders' } }] };
  return { traceId, body: { resourceSpans: [{ resource, scopeSpans: [{ spans: [span] }] }] } };
}
