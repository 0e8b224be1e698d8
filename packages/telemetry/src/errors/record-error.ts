import { SpanStatusCode, trace, type Span } from '@opentelemetry/api';
import { contained } from '../notices.js';
import { processWide } from '../process-wide.js';
import { currentRequest } from '../requests/request-state.js';
import { errorMessage, errorType, exceptionAttributes } from './exception.js';
import { wrappedIn } from './parts.js';
import { sendToReporters } from './reporters.js';

/** The trace in which each error was last seen. An error object that is reused counts again in a new trace. */
type Sightings = WeakMap<object, string | undefined>;

const DEEPEST_WRAPPER = 4;

const described = processWide<Sightings>('described-errors', () => new WeakMap());
const reported = processWide<Sightings>('reported-errors', () => new WeakMap());

function wasSeen(sightings: Sightings, error: unknown, span: Span | undefined): boolean {
  return sightings.has(error as object) && sightings.get(error as object) === span?.spanContext().traceId;
}

function isFirstSighting(sightings: Sightings, error: unknown, span: Span | undefined): boolean {
  if (wasSeen(sightings, error, span)) return false;
  if (typeof error === 'object' && error !== null) sightings.set(error, span?.spanContext().traceId);
  return true;
}

/** Marks a span as failed. Every span that an error passes is marked; only the first holds its stack. */
export const markFailed = contained('Recording an error', (span: Span, error: unknown): void => {
  if (!span.isRecording()) return;
  if (isFirstSighting(described, error, span)) span.addEvent('exception', exceptionAttributes(error));
  span.setAttribute('error.type', errorType(error));
  span.setStatus({ code: SpanStatusCode.ERROR, message: errorMessage(error) });
});

/** Marks the active span as failed and reports the error to the linked tracker, once for each error. */
export function recordError(error: unknown): void {
  const span = trace.getActiveSpan();
  if (span) markFailed(span, error);
  const request = currentRequest();
  if (request) {
    request.error = error;
    request.errorReported = true;
  }
  const isNew = !isReported(error, span, 0);
  isFirstSighting(reported, error, span);
  if (isNew) sendToReporters(error);
}

/** An error that only wraps errors already reported is the same failure. */
function isReported(error: unknown, span: Span | undefined, depth: number): boolean {
  if (wasSeen(reported, error, span)) return true;
  const parts = depth < DEEPEST_WRAPPER ? wrappedIn(error) : [];
  return parts.length > 0 && parts.every(([, part]) => isReported(part, span, depth + 1));
}
