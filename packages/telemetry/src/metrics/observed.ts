import { context, type Attributes, type Meter, type Observable } from '@opentelemetry/api';
import { suppressTracing } from '@opentelemetry/core';
import { errorMessage } from '../errors/exception.js';
import { warnOnce } from '../notices.js';
import { live } from '../settings/live.js';
import { declare } from './registry.js';
import { Series, type Labels } from './series.js';

export interface InstrumentOptions {
  description?: string;
  /** A UCUM unit, such as `s`, `By` or `{order}`. */
  unit?: string;
}

/** Reports the present value of each series. It may be async. */
export type Reader<L> = (report: (value: number, labels?: L) => void) => unknown;

export interface Gauge<L = Labels> {
  set(value: number, labels?: L): void;
  /** Calls `read` at each collection. Returns a function that stops it. */
  observe(read: Reader<L>): () => void;
}

const CREATE = {
  gauge: 'createObservableGauge',
  'observed counter': 'createObservableCounter',
  'observed up-down counter': 'createObservableUpDownCounter',
} as const;

/** One slow reader must not hold back every other metric. */
const READ_LIMIT_MS = 2000;

/** A metric whose values are read when they are collected, so keeping it costs a request nothing. */
export function observed<L = Labels>(
  kind: keyof typeof CREATE,
  name: string,
  options?: InstrumentOptions,
): Gauge<L> {
  const series = new Series(name);
  const latest = new Map<Attributes, number>();
  const readers = new Set<Reader<L>>();

  function create(meter: Meter): Observable {
    const observable = meter[CREATE[kind]](name, options);
    observable.addCallback(async (result) => {
      for (const [attributes, value] of latest) result.observe(value, attributes);
      const report = (value: number, labels?: L): void => {
        if (Number.isFinite(value)) result.observe(value, series.attributesFor(labels as Labels));
      };
      await Promise.all([...readers].map((read) => readSafely(name, () => read(report))));
    });
    return observable;
  }

  return declare(name, kind, create, (current) => ({
    set(value, labels) {
      current();
      if (isMeasurement(name, value)) latest.set(series.attributesFor(labels as Labels), value);
    },
    observe(read) {
      current();
      readers.add(read);
      return () => void readers.delete(read);
    },
  }));
}

async function readSafely(name: string, read: () => unknown): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  try {
    const reading = context.with(suppressTracing(context.active()), read);
    if (reading === undefined) return;
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer in ${READ_LIMIT_MS} ms`)), READ_LIMIT_MS).unref();
      Promise.resolve(reading).then(resolve, reject);
    });
  } catch (error) {
    warnOnce(
      `reading ${name}`,
      `The metric ${name} could not be read: ${live.redactor.text(errorMessage(error))}`,
    );
  } finally {
    clearTimeout(timer);
  }
}

/** One NaN would poison a sum for the life of the process. */
export function isMeasurement(name: string, value: number, least = -Infinity): boolean {
  if (Number.isFinite(value) && value >= least) return true;
  const wanted = least === 0 ? 'a finite number, 0 or more' : 'a finite number';
  warnOnce(`value ${name}`, `The metric ${name} ignored the value ${String(value)}. Give ${wanted}.`);
  return false;
}
