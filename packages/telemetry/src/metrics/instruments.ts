import { metrics, type Attributes, type Meter, type MeterProvider } from '@opentelemetry/api';
import { processWide } from '../process-wide.js';
import { SCOPE } from '../scope.js';
import { bucketsFor } from './buckets.js';

export type Labels = Record<string, string | number | boolean | undefined>;
export interface InstrumentOptions {
  description?: string;
  unit?: string;
}
export interface HistogramOptions extends InstrumentOptions {
  buckets?: number[];
}
export interface Counter<L = Labels> {
  add(amount?: number, labels?: L): void;
}
export interface Histogram<L = Labels> {
  record(value: number, labels?: L): void;
}
export interface Gauge<L = Labels> {
  set(value: number, labels?: L): void;
  observe(read: (report: (value: number, labels?: L) => void) => unknown): () => void;
}

const binders = processWide('binders', () => new Set<() => unknown>());
export function bindInstruments(): void {
  for (const bind of binders) bind();
}

function late<T>(create: (meter: Meter) => T): () => T {
  let provider: MeterProvider | undefined;
  let made: T;
  const bind = (): T => {
    const current = metrics.getMeterProvider();
    if (current !== provider) made = create((provider = current).getMeter(SCOPE));
    return made;
  };
  binders.add(bind);
  return bind;
}

export function counter<L = Labels>(name: string, options?: InstrumentOptions): Counter<L> {
  const get = late((meter) => meter.createCounter(name, options));
  return { add: (amount = 1, labels) => get().add(amount, labels as Attributes) };
}

export function histogram<L = Labels>(name: string, options: HistogramOptions = {}): Histogram<L> {
  const advice = { explicitBucketBoundaries: options.buckets ?? bucketsFor(options.unit) };
  const get = late((meter) => meter.createHistogram(name, { ...options, advice }));
  return { record: (value, labels) => get().record(value, labels as Attributes) };
}

export function gauge<L = Labels>(name: string, options?: InstrumentOptions): Gauge<L> {
  const get = late((meter) => meter.createGauge(name, options));
  return {
    set: (value, labels) => get().record(value, labels as Attributes),
    observe(read) {
      let on = true;
      late((meter) =>
        meter.createObservableGauge(name, options).addCallback(async (result) => {
          if (on) await read((value, labels) => result.observe(value, labels as Attributes));
        }),
      )();
      return () => void (on = false);
    },
  };
}
