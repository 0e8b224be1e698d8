import { Injectable } from '@nestjs/common';
import { trace, type Span } from '@opentelemetry/api';
import { getBaggage, withBaggage } from '../context/baggage.js';
import { bindContext, captureContext, withContext } from '../context/carrier.js';
import { correlationId } from '../context/correlation.js';
import { recordError } from '../errors/record-error.js';
import { counter, gauge, histogram, upDownCounter } from '../metrics/instruments.js';
import { addRequestEvent, labelRequest, setRequestAttributes } from '../requests/request-state.js';
import { addEvent, currentTraceId, setAttributes } from '../spans/active-span.js';
import { withSpan } from '../spans/with-span.js';

/** The root entry's tracing functions, for code that prefers injection. */
@Injectable()
export class TraceService {
  readonly withSpan = withSpan;
  readonly setAttributes = setAttributes;
  readonly addEvent = addEvent;
  readonly recordError = recordError;
  readonly setRequestAttributes = setRequestAttributes;
  readonly addRequestEvent = addRequestEvent;
  readonly labelRequest = labelRequest;
  readonly currentTraceId = currentTraceId;
  readonly correlationId = correlationId;
  readonly getBaggage = getBaggage;
  readonly withBaggage = withBaggage;
  readonly bindContext = bindContext;
  readonly captureContext = captureContext;
  readonly withContext = withContext;

  activeSpan(): Span | undefined {
    return trace.getActiveSpan();
  }
}

/** The root entry's instruments, for code that prefers injection. One name is always one instrument. */
@Injectable()
export class MetricService {
  readonly counter = counter;
  readonly upDownCounter = upDownCounter;
  readonly histogram = histogram;
  readonly gauge = gauge;
}
