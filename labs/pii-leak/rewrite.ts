import type { LogRecordProcessor } from '@opentelemetry/sdk-logs';
import type { SpanProcessor } from '@opentelemetry/sdk-trace';

type Rewrite = (text: string) => string;

const holdsNothing = { forceFlush: async () => {}, shutdown: async () => {} };

function rewriteValues(values: Record<string, unknown>, rewrite: Rewrite): void {
  for (const [key, value] of Object.entries(values)) {
    if (typeof value === 'string') values[key] = rewrite(value);
  }
}

/** Rewrites the text in a span's attributes, events and status. List it before the processor that exports. */
export function rewriteSpans(rewrite: Rewrite): SpanProcessor {
  return {
    ...holdsNothing,
    onStart() {},
    onEnd({ attributes, events, status }) {
      rewriteValues(attributes, rewrite);
      for (const event of events) rewriteValues(event.attributes ?? {}, rewrite);
      status.message &&= rewrite(status.message);
    },
  };
}

/** Rewrites the text in a log record's body and attributes. List it before the processor that exports. */
export function rewriteLogs(rewrite: Rewrite): LogRecordProcessor {
  return {
    ...holdsNothing,
    onEmit(record) {
      rewriteValues(record.attributes, rewrite);
      if (typeof record.body === 'string') record.setBody(rewrite(record.body));
    },
  };
}
