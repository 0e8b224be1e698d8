import { context, createContextKey, type Attributes, type Context, type Span } from '@opentelemetry/api';
import { flatten, type NestedAttributes } from '../spans/flatten.js';

export const REQUEST_KEY = createContextKey('spanlab.telemetry.request');

/** What is known about the HTTP request being served, sampled or not. */
export interface RequestState {
  /** With `span` and `route`, the shape through which upstream instrumentations (Koa, hapi) name the route. */
  readonly type: 'http';
  readonly span: Span;
  /** The matched template. It names the span and labels the duration histogram. */
  route: string | undefined;
  /** Extra attributes of the request's point in the duration histogram. */
  labels: Attributes | undefined;
  /** The last error to reach the framework. It counts if the final status is 5xx, or if it came late. */
  error: unknown;
  /** Whether the status has been chosen, so that an error can no longer change it. */
  readonly answering: boolean;
  failedLate: boolean;
  errorReported: boolean;
  /** Writers of the debug lines that are held back until the outcome is known. */
  heldLines: (() => void)[] | undefined;
  ended: boolean;
  /** Whether this is Node's request or response object for it. */
  carries?(message: object): boolean;
}

export function currentRequest(active: Context = context.active()): RequestState | undefined {
  return active.getValue(REQUEST_KEY) as RequestState | undefined;
}

function requestSpan(): Span | undefined {
  const span = currentRequest()?.span;
  return span?.isRecording() ? span : undefined;
}

/** Sets attributes on the request's root span, from any depth. Use it for ids. */
export function setRequestAttributes(attributes: NestedAttributes): void {
  requestSpan()?.setAttributes(flatten(attributes));
}

/** Adds a timed event to the request's root span, from any depth. */
export function addRequestEvent(name: string, attributes: NestedAttributes = {}): void {
  requestSpan()?.addEvent(name, flatten(attributes));
}

/**
 * Sets attributes on the request's root span and on its `http.server.request.duration` point.
 * Each value makes a series, so use it for a plan or a region, never for an id.
 */
export function labelRequest(attributes: NestedAttributes): void {
  const request = currentRequest();
  if (!request || request.ended) return;
  const labels = flatten(attributes);
  request.labels = { ...request.labels, ...labels };
  request.span.setAttributes(labels);
}
