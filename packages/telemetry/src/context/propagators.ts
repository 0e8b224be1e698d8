import type { TextMapPropagator } from '@opentelemetry/api';
import { CompositePropagator, W3CBaggagePropagator } from '@opentelemetry/core';
import { envChoices } from '../settings/environment.js';
import { correlationPropagator } from './correlation.js';
import { jaegerPropagator } from './jaeger.js';
import * as optional from './optional.cjs';
import { traceContextPropagator } from './trace-context.js';

const PROPAGATORS = {
  tracecontext: () => traceContextPropagator,
  baggage: () => new W3CBaggagePropagator(),
  b3: () => optional.b3().singleHeader(),
  b3multi: () => optional.b3().multiHeader(),
  jaeger: () => jaegerPropagator,
};
const NAMES = ['tracecontext', 'baggage', 'b3', 'b3multi', 'jaeger', 'none'] as const;

export function createPropagator(): TextMapPropagator {
  const names = envChoices('OTEL_PROPAGATORS', NAMES) ?? ['tracecontext', 'baggage'];
  const chosen = names.flatMap((name): TextMapPropagator[] => (name === 'none' ? [] : [PROPAGATORS[name]()]));
  return new CompositePropagator({
    propagators: names.includes('none') ? [] : [...chosen, correlationPropagator],
  });
}
