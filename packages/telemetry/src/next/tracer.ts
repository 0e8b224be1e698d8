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
import { recordError } from '../errors/record-error.js';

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
      return instead ? standIn(instead) : tracer.startSpan(type, options, active);
    },
    startActiveSpan: ((name: string, options: SpanOptions, fn: (span: Span) => unknown) => {
      const type = String(options.attributes?.['next.span_type']);
      const instead = contextInstead(type, options, context.active());
      if (instead) return context.with(instead, fn, undefined, standIn(instead));
      return tracer.startActiveSpan(name, options, type === 'Middleware.execute' ? reportingErrors(fn) : fn);
    }) as Tracer['startActiveSpan'],
  };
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
