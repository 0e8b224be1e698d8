import type { Uploads } from '../ingest/uploads.js';
import type { Stats } from '../protocol.js';
import type { Settings } from '../settings.js';
import type { Store } from '../store/store.js';

export function statsOf(
  { window, series, alerts, received }: Store,
  uploads: Uploads,
  settings: Settings,
): Stats {
  const { rss, heapUsed } = process.memoryUsage();
  return {
    received: {
      spans: received.spans.total,
      spansByService: received.spans.byName(),
      logs: received.logs,
      metricPoints: received.metricPoints,
      errors: received.errors,
      alerts: alerts.received,
      sentryItems: received.sentryItems.byName(),
      bytes: uploads.acceptedBytes,
    },
    stored: { ...window.stored, series: series.size },
    evicted: { ...window.evicted, series: series.evicted, alerts: alerts.evicted },
    dropped: { ...window.dropped, metricPoints: series.dropped },
    refused: uploads.refused,
    limits: { bytes: settings.maxBytes, traces: settings.maxTraces },
    memory: { rss, heapUsed },
  };
}
