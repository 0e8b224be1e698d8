import type { ReadableLogRecord } from '@opentelemetry/sdk-logs';
import type { ReadableSpan } from '@opentelemetry/sdk-trace';

export interface Outlet<Item> {
  add(item: Item): void;
}

/** Where finished spans and log records go once they are redacted. */
export interface Outlets {
  spans: Outlet<ReadableSpan>[];
  logs: Outlet<ReadableLogRecord>[];
}
