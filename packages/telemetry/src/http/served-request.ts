import { context, propagation, ROOT_CONTEXT, SpanKind, SpanStatusCode } from '@opentelemetry/api';
import type { Attributes, Context, Span } from '@opentelemetry/api';
import { givenCorrelationId } from '../context/correlation.js';
import { RequestContext } from '../context/request-context.js';
import { errorType } from '../errors/exception.js';
import { markFailed, recordError } from '../errors/record-error.js';
import { sendToReporters } from '../errors/reporters.js';
import { memoizeByAll } from '../memoize.js';
import type { Labels } from '../metrics/series.js';
import { contained } from '../notices.js';
import type { RequestState } from '../requests/request-state.js';
import { tracer } from '../spans/tracer.js';
import { knownMethod, spanName } from './method.js';
import { describeRequest, type Arrival } from './server-attributes.js';
import { inFlightFor, recordServed, type InFlight } from './server-metrics.js';

/** How a request ended. */
export interface Ending {
  /** The status that was sent, if one was. */
  status: number | undefined;
  route: string | undefined;
  /** What broke the response off, unless the client did. */
  brokenBy: unknown;
  /** The sizes of the bodies that were whole. */
  requestBytes: number | undefined;
  responseBytes: number | undefined;
}

const SERVER = { kind: SpanKind.SERVER };
/** nginx's code for a client that left before the answer. */
export const CLIENT_CLOSED = 499;

/** A server has few kinds of outcome, and each comes again and again. */
const describeOutcome = memoizeByAll(
  (route: string | undefined, status: number | undefined, method: string, scheme: string) => ({
    name: spanName(method, route),
    labels: Object.freeze<Labels>({
      'http.request.method': method,
      'url.scheme': scheme,
      'http.response.status_code': status,
      'http.route': route,
    }),
  }),
  2000,
);

/** One request to a server, from its arrival to its span and its measurements. */
export abstract class ServedRequest implements RequestState {
  readonly type = 'http';
  readonly span: Span;
  readonly active: Context;
  readonly correlationId: string | undefined;
  route: string | undefined;
  labels: Attributes | undefined;
  error: unknown;
  errorReported = false;
  failedLate = false;
  heldLines: (() => void)[] | undefined;
  ended = false;
  bytesRead = 0;
  bytesWritten = 0;
  readonly #method: string;
  readonly #scheme: string;
  readonly #inFlight: InFlight;
  readonly #startedAt = performance.now();

  constructor(arrival: Arrival) {
    const method = (this.#method = knownMethod(arrival.method));
    const caller = propagation.extract(ROOT_CONTEXT, arrival.headers);
    const span = (this.span = tracer().startSpan(spanName(method), SERVER, caller));
    this.active = new RequestContext(this, span, caller);
    this.correlationId = givenCorrelationId(caller);
    this.#scheme = arrival.scheme;
    this.#inFlight = inFlightFor(arrival.scheme, method);
    this.#inFlight.count++;
    if (!span.isRecording()) return;
    describeRequest(span, arrival);
    if (method !== arrival.method) span.setAttribute('http.request.method_original', arrival.method ?? '');
    if (this.correlationId) span.setAttribute('correlation.id', this.correlationId);
  }

  abstract get answering(): boolean;

  protected abstract ending(): Ending;

  /** `crash` is an error that is about to end the process. */
  finish(crash?: unknown): void {
    if (!this.ended) ServedRequest.#finish(this, crash);
  }

  static readonly #finish = contained(
    'Ending a request span',
    (served: ServedRequest, crash: unknown): void => {
      served.ended = true;
      served.#inFlight.count--;
      served.#record(served.ending(), crash);
    },
  );

  #record({ status, route, brokenBy, requestBytes, responseBytes }: Ending, crash: unknown): void {
    const { span } = this;
    const broken = crash ?? brokenBy;
    const answer = status ?? (broken == null ? CLIENT_CLOSED : undefined);
    const { name, labels: usual } = describeOutcome(route, answer, this.#method, this.#scheme);
    let labels = usual;
    // An exception that became a 404 is not a failure. One that came too late to change the status is.
    if ((status ?? 0) >= 500 || this.failedLate || broken != null) {
      const error = crash ?? (this.failedLate ? this.error : (brokenBy ?? this.error));
      labels = { ...labels, 'error.type': error === undefined ? String(status) : errorType(error) };
      context.with(this.active, () => this.#fail(error, `${name} answered ${status}`));
    }
    this.heldLines = this.error = undefined;

    if (span.isRecording()) {
      span.updateName(name);
      for (const key in labels) if (labels[key] !== undefined) span.setAttribute(key, labels[key]);
      span.end();
    }
    const seconds = (performance.now() - this.#startedAt) / 1000;
    if (this.labels) labels = { ...labels, ...(this.labels as Labels) };
    recordServed({ seconds, requestBytes, responseBytes, labels });
  }

  #fail(error: unknown, summary: string): void {
    for (const write of this.heldLines ?? []) write();
    if (error === undefined) {
      if (this.span.isRecording()) this.span.setStatus({ code: SpanStatusCode.ERROR });
      if (!this.errorReported) sendToReporters(new Error(summary));
    } else if (this.errorReported && typeof error !== 'object') {
      // recordError knows an object that it has seen, but not a thrown string.
      markFailed(this.span, error);
    } else {
      recordError(error);
    }
  }
}
