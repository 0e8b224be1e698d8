import { context, propagation, SpanKind, SpanStatusCode, trace, type Span } from '@opentelemetry/api';
import { isTracingSuppressed } from '@opentelemetry/core';
import type { Carrier } from '../context/carrier.js';
import { errorType } from '../errors/exception.js';
import { markFailed } from '../errors/record-error.js';
import { histogram } from '../metrics/instruments.js';
import type { Labels } from '../metrics/series.js';
import { noteCaller } from '../spans/callers.js';
import { tracer } from '../spans/tracer.js';
import { knownMethod, spanName } from './method.js';
import { headersToSet, type GivenHeaders } from './outgoing-headers.js';

const duration = histogram('http.client.request.duration', {
  unit: 's',
  description: 'Duration of HTTP client requests',
});
const requestSize = histogram('http.client.request.body.size', {
  unit: 'By',
  description: 'Size of HTTP client request bodies that declare their length',
});
const responseSize = histogram('http.client.response.body.size', {
  unit: 'By',
  description: 'Size of HTTP client response bodies that declare their length',
});

const WHOLE_URL = /^[a-z][a-z\d+.-]*:\/\//i;
const CANCELLED = new Set(['AbortError', 'CanceledError', 'CancelError', 'ABORT_ERR', 'UND_ERR_ABORTED']);

/** One outgoing request, through `node:http`, `node:http2` or fetch. */
export class ClientCall {
  /** The context of the code that made the call. */
  readonly caller = context.active();
  status: number | undefined;
  requestBytes: number | undefined;
  responseBytes: number | undefined;
  readonly #span: Span;
  readonly #labels: Labels;
  readonly #target: string;
  readonly #startedAt = performance.now();
  #ended = false;

  /** `target` is a path, a whole URL for a proxy, `host:port` for a tunnel, or `*`. Returns nothing inside `untraced`. */
  static start(method: string, origin: string, target: string): ClientCall | undefined {
    if (isTracingSuppressed(context.active())) return undefined;
    const whole = target.startsWith('/') ? origin + target : WHOLE_URL.test(target) ? target : origin;
    const url = URL.parse(whole) ?? URL.parse(origin);
    return url ? new ClientCall(method, url, target) : undefined;
  }

  private constructor(original: string, url: URL, target: string) {
    const method = knownMethod(original);
    this.#target = target;
    this.#labels = {
      'http.request.method': method,
      'server.address': url.hostname.replace(/^\[|\]$/g, ''),
      'server.port': Number(url.port) || (url.protocol === 'https:' ? 443 : 80),
    };
    const attributes: Labels = { ...this.#labels, 'url.full': url.href };
    if (method !== original) attributes['http.request.method_original'] = original;
    this.#span = noteCaller(
      tracer().startSpan(spanName(method), { kind: SpanKind.CLIENT, attributes }),
      this.caller,
    );
  }

  /** The headers that carry the trace, to set over any of the same name. */
  headersBeside(given: GivenHeaders): Carrier {
    const ours: Carrier = {};
    propagation.inject(trace.setSpan(this.caller, this.#span), ours);
    return headersToSet(ours, given, this.#span.spanContext().traceId, this.#target);
  }

  end(error?: unknown): void {
    if (this.#ended) return;
    this.#ended = true;
    const outcome: Labels = {};
    if (this.status !== undefined) outcome['http.response.status_code'] = this.status;
    const failure = isCancellation(error) ? undefined : (timeoutBehind(error) ?? error);
    if (failure != null) {
      outcome['error.type'] = errorType(failure);
      markFailed(this.#span, failure);
    } else if (this.status !== undefined && this.status >= 400) {
      outcome['error.type'] = String(this.status);
      this.#span.setStatus({ code: SpanStatusCode.ERROR });
    }
    this.#span.setAttributes(outcome).end();
    const labels = { ...this.#labels, ...outcome };
    duration.record((performance.now() - this.#startedAt) / 1000, labels);
    if (this.status === undefined) return;
    if (this.requestBytes) requestSize.record(this.requestBytes, labels);
    if (this.responseBytes !== undefined && error == null) responseSize.record(this.responseBytes, labels);
  }
}

/** A caller that no longer wants its answer has not seen a failure. One whose time ran out has. */
function isCancellation(error: unknown): boolean {
  const { name, code } = (error ?? {}) as { name?: string; code?: string };
  return (CANCELLED.has(name ?? '') || CANCELLED.has(code ?? '')) && !timeoutBehind(error);
}

/** Node wraps the reason of an aborted signal in an AbortError. */
export function timeoutBehind(error: unknown): unknown {
  const reasons = [error, (error as Error | undefined)?.cause] as (Error | undefined)[];
  return reasons.find((reason) => reason?.name === 'TimeoutError');
}
