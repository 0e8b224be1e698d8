import {
  context,
  propagation,
  SpanKind,
  trace,
  type Span,
  type SpanOptions,
  type Tracer,
} from '@opentelemetry/api';
import { isTracingSuppressed } from '@opentelemetry/core';
import type { SentrySdk } from '../../sentry/sdk.js';
import { reportingErrors } from '../tracer.js';

type RequestContext = { get(): { waitUntil?(work: Promise<unknown>): void } | undefined };

/** Next makes a span for each `fetch` on edge, but sends no header. This runs inside that span. */
export function propagateOnFetch(): void {
  const platformFetch = globalThis.fetch;
  globalThis.fetch = (input, init) => {
    if (isTracingSuppressed(context.active())) return platformFetch(input, init);
    const headers = new Headers(init?.headers ?? (input instanceof Request ? input.headers : undefined));
    propagation.inject(context.active(), headers, {
      set: (carrier, name, value) => carrier.set(name, value),
    });
    return platformFetch(input, { ...init, headers });
  };
}

/** Makes Next's outermost span the request's: a server span, with its own Sentry scope and a flush after it. */
export function servingRequests(
  tracer: Tracer,
  sentry: Pick<SentrySdk, 'withIsolationScope'> | undefined,
  flush: () => Promise<unknown>,
): Tracer {
  function startActiveSpan(name: string, options: SpanOptions, fn: (span: Span) => unknown): unknown {
    const parent = trace.getSpanContext(context.active());
    if (parent && !parent.isRemote) return tracer.startActiveSpan(name, options, fn);

    const attributes = { ...options.attributes, 'http.route': options.attributes?.['next.route'] };
    const serve = (): unknown =>
      tracer.startActiveSpan(name, { ...options, attributes, kind: SpanKind.SERVER }, reportingErrors(fn));
    const result = sentry ? sentry.withIsolationScope(serve) : serve();
    // The platform may freeze the instance once the response is out, so no timer can do this.
    waitUntil(Promise.allSettled([result]).then(flush));
    return result;
  }
  return {
    startSpan: tracer.startSpan.bind(tracer),
    startActiveSpan: startActiveSpan as Tracer['startActiveSpan'],
  };
}

function waitUntil(work: Promise<unknown>): void {
  const holders = globalThis as Record<symbol, RequestContext | undefined>;
  const holder =
    holders[Symbol.for('@next/request-context')] ?? holders[Symbol.for('@vercel/request-context')];
  holder?.get()?.waitUntil?.(work);
}
