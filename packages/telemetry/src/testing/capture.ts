import { DataPointType, type MetricData } from '@opentelemetry/sdk-metrics';
import { PullReader } from '../export/prometheus.js';
import { processWide } from '../process-wide.js';
import type { LiveOptions } from '../settings/live-options.js';
import { running } from '../start/running.js';
import { start } from '../start/start.js';
import {
  capturedLog,
  capturedPoints,
  capturedSpan,
  type CapturedLog,
  type CapturedPoint,
  type CapturedSpan,
} from './captured.js';

/** What has been recorded since `captureTelemetry` was last called, redacted as it would be for export. */
export interface Capture {
  /** Ended spans, in the order that they ended. */
  readonly spans: CapturedSpan[];
  readonly logs: CapturedLog[];
  /** The points of one metric. Counters and histograms count from the start of this capture. */
  metric(name: string): Promise<CapturedPoint[]>;
}

const state = processWide<{ reader?: PullReader; current?: Capture }>('capture', () => ({}));

/**
 * Starts telemetry with nothing exported, and keeps what it records. Each call begins an empty capture.
 *
 * @example
 * const telemetry = await captureTelemetry();
 * await placeOrder();
 * expect(telemetry.spans.map((span) => span.name)).toContain('Orders.place');
 */
export async function captureTelemetry(options: LiveOptions = {}): Promise<Capture> {
  if (state.reader) start(options);
  const reader = (state.reader ??= startCapturing(options));
  const before = await collect(reader);

  return (state.current = {
    spans: [],
    logs: [],
    async metric(name) {
      const metric = (await collect(reader)).get(name);
      return metric ? since(before.get(name), metric) : [];
    },
  });
}

function startCapturing(options: LiveOptions): PullReader {
  if (running.started)
    throw new Error('Telemetry has already started. Call captureTelemetry() before the app starts it.');
  const reader = new PullReader();
  start(
    { ...options, exporters: { traces: [], metrics: [], logs: [] } },
    {
      spans: [{ add: (span) => state.current?.spans.push(capturedSpan(span)) }],
      logs: [{ add: (record) => state.current?.logs.push(capturedLog(record)) }],
      metrics: [reader],
    },
  );
  if (!running.pipeline) throw new Error('Telemetry could not start. The reason is on standard error.');
  return reader;
}

async function collect(reader: PullReader): Promise<Map<string, MetricData>> {
  const { scopeMetrics } = (await reader.collect()).resourceMetrics;
  return new Map(
    scopeMetrics.flatMap(({ metrics }) => metrics.map((metric) => [metric.descriptor.name, metric])),
  );
}

function since(before: MetricData | undefined, now: MetricData): CapturedPoint[] {
  const isLevel =
    now.dataPointType === DataPointType.GAUGE ||
    (now.dataPointType === DataPointType.SUM && !now.isMonotonic);
  if (!before || isLevel) return capturedPoints(now);
  const earlier = new Map(capturedPoints(before).map((point) => [JSON.stringify(point.attributes), point]));
  return capturedPoints(now).flatMap((point) => {
    const old = earlier.get(JSON.stringify(point.attributes));
    if (!old) return point;
    if (old.value === point.value && old.count === point.count) return [];
    const count = point.count === undefined ? {} : { count: point.count - (old.count ?? 0) };
    return { ...point, value: point.value - old.value, ...count };
  });
}
