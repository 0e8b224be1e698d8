import type { TextMapPropagator } from '@opentelemetry/api';
import { CompositePropagator, W3CBaggagePropagator, W3CTraceContextPropagator } from '@opentelemetry/core';
import { B3InjectEncoding, B3Propagator } from '@opentelemetry/propagator-b3';
import { envList, oneOf } from '../settings/environment.js';
import { correlationPropagator } from './correlation.js';

const PROPAGATORS = {
  tracecontext: () => new W3CTraceContextPropagator(),
  baggage: () => new W3CBaggagePropagator(),
  b3: () => new B3Propagator(),
  b3multi: () => new B3Propagator({ injectEncoding: B3InjectEncoding.MULTI_HEADER }),
};
const NAMES = ['tracecontext', 'baggage', 'b3', 'b3multi', 'none'] as const;

export function createPropagator(): TextMapPropagator {
  const names = new Set(envList('OTEL_PROPAGATORS') ?? ['tracecontext', 'baggage']);
  const propagators = [...names].flatMap((given): TextMapPropagator[] => {
    const name = oneOf('OTEL_PROPAGATORS', given, NAMES);
    return name && name !== 'none' ? [PROPAGATORS[name]()] : [];
  });
  return new CompositePropagator({
    propagators: names.has('none') ? [] : [...propagators, correlationPropagator],
  });
}
