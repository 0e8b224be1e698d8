import { Inject, type Provider } from '@nestjs/common';
import { counter, gauge, histogram, upDownCounter } from '../metrics/instruments.js';
import { warnOnce } from '../notices.js';
import type { MetricDeclaration } from './options.js';

const MAKERS = { counter, upDownCounter, histogram, gauge };
const tokenOf = (name: string): string => `metric ${name} (declare it in TelemetryModule's metrics)`;

/** Injects an instrument that `TelemetryModule`'s `metrics` declares. */
export function InjectMetric(name: string): PropertyDecorator & ParameterDecorator {
  return Inject(tokenOf(name));
}

export function metricProviders(declared: Record<string, MetricDeclaration> = {}): Provider[] {
  return Object.entries(declared).flatMap(([name, { type, ...options }]) => {
    if (Object.hasOwn(MAKERS, type)) return { provide: tokenOf(name), useValue: MAKERS[type](name, options) };
    warnOnce(
      `metric ${name}`,
      `The metric ${name} has the type "${type}". Choose from: ${Object.keys(MAKERS).join(', ')}.`,
    );
    return [];
  });
}
