import { context, propagation, SpanKind, SpanStatusCode, trace, type Span } from '@opentelemetry/api';
import { isTracingSuppressed } from '@opentelemetry/core';
import type { Carrier } from '../context/carrier.js';
import { errorType } from '../errors/exception.js';
import { markFailed } from '../errors/record-error.js';
import { histogram } from '../metrics/instruments.js';
import type { Labels } from '../metrics/series.js';
import { tracer } from '../spans/tracer.js';
import { knownMethod, spanName } from './method.js';

const duration = histogram('http.client.request.duration', {
  unit: 's',
  description: 'Duration of HTTP client requests',
});

/** One outgoing request, through `node:http` or fetch. */
export class ClientCall {
  /** The headers that carry the trace. They replace any of the same name that the app has set. */
  readonly headers: Carrier = {};
  status: number | undefined;
  readonly #span: Span;
  readonly #labels: Labels;
  readonly #startedAt = performance.now();
  #ended = false;

  /** Returns nothing inside `untraced`. */
  static start(method: string, origin: string, path: string): ClientCall | undefined {
    if (isTracingSuppressed(context.active())) return undefined;
    const url = URL.parse(path.startsWith('/') ? origin + path : path) ?? URL.parse(origin);
    return url ? new ClientCall(knownMethod(method), url) : undefined;
  }

  private constructor(method: string, url: URL) {
    this.#labels = {
      'http.request.method': method,
      'server.address': url.hostname.replace(/^\[|\]$/g, ''),
      'server.port': Number(url.port) || (url.protocol === 'https:' ? 443 : 80),
    };
    const attributes = { ...this.#labels, 'url.full': url.href };
    this.#span = tracer().startSpan(spanName(method), { kind: SpanKind.CLIENT, attributes });
    propagation.inject(trace.setSpan(context.active(), this.#span), this.headers);
  }

  end(error?: unknown): void {
    if (this.#ended) return;
    this.#ended = true;
    const outcome: Labels = {};
    if (this.status !== undefined) outcome['http.response.status_code'] = this.status;
    if (error !== undefined) {
      outcome['error.type'] = errorType(error);
      markFailed(this.#span, error);
    } else if (this.status !== undefined && this.status >= 400) {
      outcome['error.type'] = String(this.status);
      this.#span.setStatus({ code: SpanStatusCode.ERROR });
    }
    this.#span.setAttributes(outcome).end();
    duration.record((performance.now() - this.#startedAt) / 1000, { ...this.#labels, ...outcome });
  }
}
