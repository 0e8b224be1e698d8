import { ValueType, type Attributes, type HrTime, type ObservableCallback } from '@opentelemetry/api';
import { millisToHrTime, type InstrumentationScope } from '@opentelemetry/core';
import type { Resource } from '@opentelemetry/resources';
import {
  AggregationTemporality,
  type MetricData,
  type MetricReader,
  type ResourceMetrics,
} from '@opentelemetry/sdk-metrics';

// The SDK collects only asynchronously, and after `process.exit` or a crash no promise settles again. This walks
// its storage as it does itself, which is why its version is pinned and a test covers it.

interface Collector {
  _sharedState: { resource: Resource; meterSharedStates: Map<string, MeterState> };
}

interface MeterState {
  _instrumentationScope: InstrumentationScope;
  observableRegistry: { _callbacks: { callback: ObservableCallback; instrument: Observable }[] };
  metricStorageRegistry: {
    getStorages(
      collector: Collector,
    ): { collect(collector: Collector, time: HrTime): MetricData | undefined }[];
  };
}

interface Observable {
  _descriptor: { valueType: ValueType };
  _metricStorages: { record(measurements: Map<Attributes, number>, time: HrTime): void }[];
}

/** These change by themselves, and are not worth holding an exit for. */
const BUILT_IN = /^(?:process|system|nodejs|v8js|telemetry)\./;

/** Has all that was recorded, and what each callback reports before its first `await`. */
export function collectNow(reader: MetricReader): ResourceMetrics | undefined {
  const collector = Reflect.get(reader, '_sdkMetricProducer') as Collector | undefined;
  if (!collector) return undefined;
  const { resource, meterSharedStates } = collector._sharedState;
  const time = millisToHrTime(Date.now());
  const scopeMetrics = [...meterSharedStates.values()].map((meter) => {
    for (const { callback, instrument } of meter.observableRegistry._callbacks)
      observe(callback, instrument, time);
    const storages = meter.metricStorageRegistry.getStorages(collector);
    const metrics = storages.flatMap((storage) => storage.collect(collector, time) ?? []);
    return { scope: meter._instrumentationScope, metrics };
  });
  return { resource, scopeMetrics: scopeMetrics.filter(({ metrics }) => metrics.length > 0) };
}

function observe(callback: ObservableCallback, instrument: Observable, time: HrTime): void {
  const series = new Map<string, [Attributes, number]>();
  const isInteger = instrument._descriptor.valueType === ValueType.INT;
  const result = {
    observe(value: number, attributes: Attributes = {}): void {
      if (typeof value !== 'number') return;
      series.set(JSON.stringify(Object.entries(attributes).sort()), [
        attributes,
        isInteger ? Math.trunc(value) : value,
      ]);
    },
  };
  // One callback's failure costs only its own metric.
  (async () => callback(result))().catch(() => undefined);
  for (const storage of instrument._metricStorages) storage.record(new Map(series.values()), time);
}

/** Whether the app has measured anything since the collection before. */
export function hasNews(fresh: ResourceMetrics, before: ResourceMetrics | undefined): boolean {
  const own = (collection?: ResourceMetrics): MetricData[] =>
    (collection?.scopeMetrics ?? [])
      .flatMap(({ metrics }) => metrics)
      .filter(({ descriptor }) => !BUILT_IN.test(descriptor.name));
  const points = ({ descriptor, dataPoints }: MetricData): string[] =>
    dataPoints.map(({ attributes, value }) => JSON.stringify([descriptor.name, attributes, value]));
  const known = new Set(own(before).flatMap(points));
  return own(fresh).some(
    (metric) =>
      metric.aggregationTemporality === AggregationTemporality.DELTA ||
      points(metric).some((point) => !known.has(point)),
  );
}

/** Keeps the last values of the metrics that could not be read at once, which a push would otherwise delete. */
export function withGapsFilled(fresh: ResourceMetrics, before: ResourceMetrics | undefined): ResourceMetrics {
  const names = new Set(
    fresh.scopeMetrics.flatMap(({ metrics }) => metrics.map(({ descriptor }) => descriptor.name)),
  );
  const missing = (before?.scopeMetrics ?? [])
    .map(({ scope, metrics }) => ({
      scope,
      metrics: metrics.filter(({ descriptor }) => !names.has(descriptor.name)),
    }))
    .filter(({ metrics }) => metrics.length > 0);
  return { ...fresh, scopeMetrics: [...fresh.scopeMetrics, ...missing] };
}
