// The root entry as edge code sees it: all but `startTelemetry` and `joinSdk`, which need Node.
import './joined.js';

export { getBaggage, withBaggage } from '../../context/baggage.js';
export { bindContext, captureContext, withContext } from '../../context/carrier.js';
export { correlationId } from '../../context/correlation.js';
export { untraced } from '../../context/untraced.js';
export { Counted, CountInstances, Timed } from '../../decorators/measured.js';
export { Traced } from '../../decorators/traced.js';
export { recordError } from '../../errors/record-error.js';
export { counter, gauge, histogram, upDownCounter } from '../../metrics/instruments.js';
export { withRedaction } from '../../redaction/with-redaction.js';
export { addRequestEvent, labelRequest, setRequestAttributes } from '../../requests/request-state.js';
export { addEvent, currentTraceId, setAttributes } from '../../spans/active-span.js';
export { withSpan } from '../../spans/with-span.js';
export { flushTelemetry } from '../../start/running.js';
export { logger } from './logger.js';
