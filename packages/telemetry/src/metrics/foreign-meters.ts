import type { Attributes, Context, Meter, MeterProvider } from '@opentelemetry/api';
import { SCOPE } from '../scope.js';
import { flatten } from '../spans/flatten.js';
import { noteData } from '../start/running.js';
import { isMeasurement } from './observed.js';

type Measure = (value: number, attributes?: Attributes, context?: Context) => void;

const METHODS = {
  createCounter: 'add',
  createUpDownCounter: 'add',
  createHistogram: 'record',
  createGauge: 'record',
} as const;

/**
 * Guards the instruments that are made through the OpenTelemetry API. The SDK adds NaN to a sum, which it
 * spoils for good, and throws into the app at attributes that JSON cannot hold.
 */
export function guardForeignMeters(provider: MeterProvider): void {
  const getMeter = provider.getMeter.bind(provider);
  const guarded = new WeakSet<Meter>();
  provider.getMeter = (name, version, options) => {
    const meter = getMeter(name, version, options);
    if (name !== SCOPE && !guarded.has(meter)) guard(meter);
    guarded.add(meter);
    return meter;
  };
}

function guard(meter: Meter): void {
  for (const [create, method] of Object.entries(METHODS)) {
    const make = meter[create as keyof typeof METHODS].bind(meter);
    Object.assign(meter, {
      [create](name: string, options?: object) {
        const instrument = make(name, options) as unknown as Record<string, Measure>;
        const measure = (instrument[method] as Measure).bind(instrument);
        instrument[method] = (value, attributes, context) => {
          if (!isMeasurement(name, value)) return;
          noteData();
          try {
            measure(value, attributes, context);
          } catch {
            measure(value, flatten(attributes ?? {}), context);
          }
        };
        return instrument;
      },
    });
  }
}
