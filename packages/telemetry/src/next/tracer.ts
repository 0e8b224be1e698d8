import {
  context,
  INVALID_SPAN_CONTEXT,
  trace,
  type Attributes,
  type Context,
  type Span,
  type SpanOptions,
  type Tracer,
  type TracerProvider,
} from '@opentelemetry/api';
import { markFailed, recordError } from '../errors/record-error.js';
import { currentRequest } from '../requests/request-state.js';

/** Given a span that Next is about to start: the context to run in instead, if it would double another. */
export type Replace = (type: string, attributes: Attributes, active: Context) => Context | undefined;

/** Next's bookkeeping, which takes microseconds once a route is warm. NEXT_OTEL_VERBOSE=1 keeps it. */
const NOISE = /^(Instrumentation|LoadComponents|RouteModule|AppRouteRouteModule|NextNodeServer)\./;

/** Gives Next an adapted tracer. Every other library gets the provider's own. */
export function adaptForNext(provider: TracerProvider, adapt: (tracer: Tracer) => Tracer): TracerProvider {
  let adapted: Tracer | undefined;
  return {
    getTracer(name, version, options) {
      if (name !== 'next.js') return provider.getTracer(name, version, options);
      return (adapted ??= adapt(provider.getTracer(name, version, options)));
    },
  };
}

/** Leaves out Next's bookkeeping spans, and those that `replace` picks. */
export function thinnedOut(tracer: Tracer, replace?: Replace): Tracer {
  const verbose = process.env.NEXT_OTEL_VERBOSE === '1';

  function contextInstead(
    type: string,
    options: SpanOptions | undefined,
    active: Context,
  ): Context | undefined {
    return (
      replace?.(type, options?.attributes ?? {}, active) ??
      (!verbose && NOISE.test(type) ? active : undefined)
    );
  }

  // These are the two forms in which Next calls.
  return {
    startSpan(type, options, active = context.active()) {
      const instead = contextInstead(type, options, active);
      return instead ? standIn(instead) : recordingOnce(tracer.startSpan(type, options, active));
    },
    startActiveSpan: ((name: string, options: SpanOptions, fn: (span: Span) => unknown) => {
      const type = String(options.attributes?.['next.span_type']);
      const instead = contextInstead(type, options, context.active());
      if (instead) return context.with(instead, fn, undefined, standIn(instead));
      const run = type === 'Middleware.execute' ? reportingErrors(fn) : fn;
      return tracer.startActiveSpan(name, options, ((span) => run(recordingOnce(span))) as typeof fn);
    }) as Tracer['startActiveSpan'],
  };
}

/** Next records an error on every span that it passes. As elsewhere, only the first is to hold its stack. */
function recordingOnce(span: Span): Span {
  if (span.isRecording()) span.recordException = (error) => markFailed(span, originalOf(error));
  return span;
}

/** React passes on a copy of a component's error, without its message. The two have one digest. */
function originalOf(error: unknown): unknown {
  type Digested = { digest?: unknown } | null | undefined;
  const original = currentRequest()?.error;
  const digest = (error as Digested)?.digest;
  return digest !== undefined && digest === (original as Digested)?.digest ? original : error;
}

/** It records nothing, and what starts under it becomes a child of the active span. */
function standIn(active: Context): Span {
  return trace.wrapSpanContext(trace.getSpanContext(active) ?? INVALID_SPAN_CONTEXT);
}

/** Next calls `onRequestError` too late for an edge route, and not at all for a proxy on Node. */
export function reportingErrors(run: (span: Span) => unknown): (span: Span) => unknown {
  return async (span) => {
    try {
      return await run(span);
    } catch (error) {
      recordError(error);
      throw error;
    }
  };
}
