import { ExportResultCode } from '@opentelemetry/core';
import {
  AggregationTemporality,
  AggregationType,
  InstrumentType,
  PeriodicExportingMetricReader,
  type CollectionResult,
  type MetricReader,
  type PushMetricExporter,
  type ResourceMetrics,
} from '@opentelemetry/sdk-metrics';
import { redactMetrics } from '../redaction/redact-metrics.js';
import { envChoice, envNumber } from '../settings/environment.js';
import { MOST } from '../settings/limits.js';
import { live } from '../settings/live.js';
import { isFlushing } from './background.js';
import { collectNow, hasNews, withGapsFilled } from './collect-now.js';
import { sizeOf } from './batch.js';
import type { Sender } from './sender.js';
import { countOutcome } from './tally.js';

const { COUNTER, HISTOGRAM, OBSERVABLE_COUNTER } = InstrumentType;
const DELTA_TYPES: Record<'cumulative' | 'delta' | 'lowmemory', InstrumentType[]> = {
  cumulative: [],
  delta: [COUNTER, HISTOGRAM, OBSERVABLE_COUNTER],
  lowmemory: [COUNTER, HISTOGRAM],
};
/** The package's own cap, which names the attribute at fault, must be met before the SDK's. */
export const SDK_SERIES_LIMIT = 100_002;

class Reader extends PeriodicExportingMetricReader {
  /** A callback that hangs must not use up the flush, and take every other metric with it. */
  override collect(options?: { timeoutMillis?: number }): Promise<CollectionResult> {
    return super.collect(isFlushing() ? { timeoutMillis: live.flushTimeoutMs / 2 } : options);
  }
}

/** Collects metrics at intervals and sends them to one destination. */
export class MetricsPush {
  readonly items = 'metrics';
  readonly reader: MetricReader;
  /** A cumulative collection makes good all before it, so a failed one is no loss unless it is the last. */
  readonly #isCumulative: boolean;
  readonly #unconfirmed = new Set<ResourceMetrics>();
  #latest: ResourceMetrics | undefined;
  /** The newest cumulative collection that the collector has taken, and its place among those sent. */
  #confirmed: { metrics: ResourceMetrics; turn: number } | undefined;
  #turns = 0;

  constructor(readonly sender: Sender) {
    // Prometheus's text format has neither deltas nor exponential histograms.
    const choice = <T extends string>(suffix: string, choices: T[]): T | undefined =>
      sender.destination.kind === 'pushgateway'
        ? undefined
        : envChoice(`OTEL_EXPORTER_OTLP_METRICS_${suffix}`, choices);
    const deltas =
      DELTA_TYPES[choice('TEMPORALITY_PREFERENCE', ['cumulative', 'delta', 'lowmemory']) ?? 'cumulative'];
    const histograms = choice('DEFAULT_HISTOGRAM_AGGREGATION', [
      'explicit_bucket_histogram',
      'base2_exponential_bucket_histogram',
    ]);
    const exponential = histograms === 'base2_exponential_bucket_histogram';
    this.#isCumulative = deltas.length === 0;

    const exporter: PushMetricExporter = {
      // Answers at once: while the reader waits, its timeout holds the process.
      export: (metrics, done) => {
        this.#send(metrics);
        done({ code: ExportResultCode.SUCCESS });
      },
      forceFlush: async () => void (await sender.settled()),
      shutdown: async () => undefined,
      selectAggregationTemporality: (type) =>
        deltas.includes(type) ? AggregationTemporality.DELTA : AggregationTemporality.CUMULATIVE,
      selectAggregation: (type) => ({
        type:
          exponential && type === HISTOGRAM ? AggregationType.EXPONENTIAL_HISTOGRAM : AggregationType.DEFAULT,
      }),
    };
    this.reader = new Reader({
      // The specification's 60 s leaves a new dashboard empty for minutes.
      exportIntervalMillis: envNumber('OTEL_METRIC_EXPORT_INTERVAL', 1, MOST) ?? 10_000,
      cardinalityLimits: { default: SDK_SERIES_LIMIT },
      exporter,
    });
  }

  get unconfirmed(): number {
    return this.#atStake().reduce((sum, metrics) => sum + sizeOf(metrics), 0);
  }

  /** Collects without waiting, and takes out all that no collector has confirmed. */
  takeUnconfirmed(): ResourceMetrics[] {
    const collected = collectNow(this.reader);
    const fresh = collected && redactMetrics(collected, live.redactor);
    if (fresh && hasNews(fresh, this.#latest)) {
      this.#hold(this.#isCumulative ? withGapsFilled(fresh, this.#latest) : fresh);
    }
    const batches = this.#atStake();
    this.#unconfirmed.clear();
    return batches;
  }

  /** A scheduled export can start during the last flush. If it only repeats that flush, it is no loss. */
  #atStake(): ResourceMetrics[] {
    const known = this.#confirmed?.metrics;
    return [...this.#unconfirmed].filter((metrics) => !known || hasNews(metrics, known));
  }

  #hold(metrics: ResourceMetrics): void {
    if (this.#isCumulative) this.#unconfirmed.clear();
    this.#unconfirmed.add((this.#latest = metrics));
  }

  #send(metrics: ResourceMetrics): void {
    const turn = ++this.#turns;
    this.#hold(metrics);
    this.sender.send(metrics, (outcome) => {
      if (this.#isCumulative && outcome.failed > 0) return;
      if (this.#isCumulative && turn > (this.#confirmed?.turn ?? 0)) this.#confirmed = { metrics, turn };
      this.#unconfirmed.delete(metrics);
      countOutcome(this.items, outcome);
    });
  }
}
