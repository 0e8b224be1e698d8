import { createParamDecorator } from '@nestjs/common';
import { INVALID_SPAN_CONTEXT, propagation, trace } from '@opentelemetry/api';
import { getBaggage } from '../context/baggage.js';
import { counter, gauge, histogram, upDownCounter } from '../metrics/instruments.js';

/** Hands a handler the span that is active when Nest calls it: the request's. Untraced, it is a span that ignores calls. */
export const CurrentSpan: () => ParameterDecorator = createParamDecorator(
  () => trace.getActiveSpan() ?? trace.wrapSpanContext(INVALID_SPAN_CONTEXT),
);

/** Hands a handler one baggage value, or all of them as an object. They come from the caller: validate them. */
export const Baggage: (key?: string) => ParameterDecorator = createParamDecorator((key?: string) => {
  if (key !== undefined) return getBaggage(key);
  const entries = propagation.getActiveBaggage()?.getAllEntries() ?? [];
  return Object.fromEntries(entries.map(([name, { value }]) => [name, value]));
});

function instrumentParameter<Args extends unknown[]>(
  make: (...args: Args) => unknown,
): (...args: Args) => ParameterDecorator {
  return (...args) => {
    const instrument = make(...args);
    return createParamDecorator(() => instrument)();
  };
}

/** Hands a handler the counter of this name. */
export const WithCounter = instrumentParameter(counter);
/** Hands a handler the up-down counter of this name. */
export const WithUpDownCounter = instrumentParameter(upDownCounter);
/** Hands a handler the histogram of this name. */
export const WithHistogram = instrumentParameter(histogram);
/** Hands a handler the gauge of this name. */
export const WithGauge = instrumentParameter(gauge);
