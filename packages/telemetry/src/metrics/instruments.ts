import { warnOnce } from '../notices.js';
import { bucketsFor } from './buckets.js';
import { withKnownSeries } from './known-series.js';
import { isMeasurement, observed, type Gauge, type InstrumentOptions } from './observed.js';
import { declare } from './registry.js';
import { Series, type Labels } from './series.js';

export type { Gauge };

export interface HistogramOptions extends InstrumentOptions {
  /** Upper bounds. The default follows the unit: `s`, `ms` and `By` each have their own. */
  buckets?: number[];
}

export interface Counter<L = Labels> {
  /** Adds `amount`, or 1. */
  add(amount?: number, labels?: L): void;
}

export interface Histogram<L = Labels> {
  record(value: number, labels?: L): void;
}

/**
 * A total that only grows. It can be declared before the start, and the type argument fixes its labels.
 *
 * @example const orders = counter<{ outcome: 'paid' | 'failed' }>('orders.placed');
 */
export function counter<L = Labels>(name: string, options?: InstrumentOptions): Counter<L> {
  return adder('counter', name, options);
}

/** A total that also shrinks, such as open connections. */
export function upDownCounter<L = Labels>(name: string, options?: InstrumentOptions): Counter<L> {
  return adder('up-down counter', name, options);
}

function adder<L>(
  kind: 'counter' | 'up-down counter',
  name: string,
  options?: InstrumentOptions,
): Counter<L> {
  const series = new Series(name);
  const least = kind === 'counter' ? 0 : -Infinity;
  return declare(
    name,
    kind,
    (meter) =>
      withKnownSeries(
        kind === 'counter' ? meter.createCounter(name, options) : meter.createUpDownCounter(name, options),
      ),
    (current) => ({
      add(amount = 1, labels) {
        if (isMeasurement(name, amount, least)) current().add(amount, series.attributesFor(labels as Labels));
      },
    }),
  );
}

/** A distribution, such as durations or sizes. */
export function histogram<L = Labels>(name: string, options: HistogramOptions = {}): Histogram<L> {
  const { description, unit } = options;
  const series = new Series(name);
  const explicitBucketBoundaries = usableBuckets(name, options.buckets) ?? bucketsFor(unit);
  return declare(
    name,
    'histogram',
    (meter) =>
      withKnownSeries(
        meter.createHistogram(name, { description, unit, advice: { explicitBucketBoundaries } }),
      ),
    (current) => ({
      record(value, labels) {
        if (isMeasurement(name, value, 0)) current().record(value, series.attributesFor(labels as Labels));
      },
    }),
  );
}

function usableBuckets(name: string, buckets: number[] | undefined): number[] | undefined {
  if (!buckets || (buckets.length <= 100 && buckets.every(Number.isFinite)))
    return buckets && [...new Set(buckets)];
  warnOnce(`buckets ${name}`, `The buckets of ${name} are ignored. Give at most 100 finite numbers.`);
  return undefined;
}

/** A present value, such as a queue's length. Set it, or have it read at each collection. */
export function gauge<L = Labels>(name: string, options?: InstrumentOptions): Gauge<L> {
  return observed('gauge', name, options);
}
