import { ExportResultCode } from '@opentelemetry/core';
import {
  AggregationTemporality,
  AggregationType,
  InstrumentType,
  PeriodicExportingMetricReader,
  type MetricReader,
} from '@opentelemetry/sdk-metrics';
import { envNumber, envText, oneOf } from '../settings/environment.js';
import type { Sender } from './sender.js';

const { COUNTER, HISTOGRAM, OBSERVABLE_COUNTER } = InstrumentType;
const DELTA_TYPES: Record<'cumulative' | 'delta' | 'lowmemory', InstrumentType[]> = {
  cumulative: [],
  delta: [COUNTER, HISTOGRAM, OBSERVABLE_COUNTER],
  lowmemory: [COUNTER, HISTOGRAM],
};
/** The package's own cap, which names the attribute at fault, must be met before the SDK's. */
export const SDK_SERIES_LIMIT = 100_002;

export function pushingReader(sender: Sender): MetricReader {
  const preference = choice('TEMPORALITY_PREFERENCE', ['cumulative', 'delta', 'lowmemory']) ?? 'cumulative';
  const histograms = choice('DEFAULT_HISTOGRAM_AGGREGATION', [
    'explicit_bucket_histogram',
    'base2_exponential_bucket_histogram',
  ]);
  const exponential = histograms === 'base2_exponential_bucket_histogram';

  return new PeriodicExportingMetricReader({
    // The specification's 60 s leaves a new dashboard empty for minutes.
    exportIntervalMillis: envNumber('OTEL_METRIC_EXPORT_INTERVAL', 1, 86_400_000) ?? 10_000,
    cardinalityLimits: { default: SDK_SERIES_LIMIT },
    exporter: {
      // Answers at once: while the reader waits, its timeout holds the process.
      export(metrics, done) {
        sender.send(metrics);
        done({ code: ExportResultCode.SUCCESS });
      },
      forceFlush: async () => void (await sender.settled()),
      shutdown: async () => undefined,
      selectAggregationTemporality: (type) =>
        DELTA_TYPES[preference].includes(type)
          ? AggregationTemporality.DELTA
          : AggregationTemporality.CUMULATIVE,
      selectAggregation: (type) => ({
        type:
          exponential && type === HISTOGRAM ? AggregationType.EXPONENTIAL_HISTOGRAM : AggregationType.DEFAULT,
      }),
    },
  });
}

function choice<T extends string>(suffix: string, choices: T[]): T | undefined {
  const name = `OTEL_EXPORTER_OTLP_METRICS_${suffix}`;
  return oneOf(name, envText(name)?.toLowerCase(), choices);
}
