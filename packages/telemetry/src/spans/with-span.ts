import {
  context,
  isSpanContextValid,
  SpanKind,
  trace,
  type Context,
  type Span,
  type SpanOptions as ApiSpanOptions,
} from '@opentelemetry/api';
import { continuedContext, type Carrier } from '../context/carrier.js';
import { markFailed } from '../errors/record-error.js';
import { beginJob, endJob } from '../logs/held-lines.js';
import { flatten, type NestedAttributes } from './flatten.js';
import { followCall } from './outcome.js';
import { tracer } from './tracer.js';

const KINDS = {
  internal: SpanKind.INTERNAL,
  server: SpanKind.SERVER,
  client: SpanKind.CLIENT,
  producer: SpanKind.PRODUCER,
  consumer: SpanKind.CONSUMER,
};

export interface SpanOptions {
  /** Default: `internal`. */
  kind?: keyof typeof KINDS;
  attributes?: NestedAttributes;
  /** Continues a captured context: the span joins that trace and gets its baggage. */
  parent?: Carrier;
  /** Starts a new trace that links to a captured context and gets its baggage. For jobs that repeat. */
  link?: Carrier;
}

/**
 * Runs `fn` in a new span, which ends when the work does: at once for a plain value, and later for a promise, a
 * generator or an Observable. A lazy thenable, such as a Prisma or mongoose query, is returned untouched, so
 * `await` it inside `fn`. An error is rethrown and marks every span that it passes. The innermost one gets its
 * stack, with up to 16 of the errors that it wraps.
 *
 * @example const total = await withSpan('price basket', () => price(basket));
 */
export function withSpan<T>(name: string, fn: (span: Span) => T): T;
export function withSpan<T>(name: string, options: SpanOptions, fn: (span: Span) => T): T;
export function withSpan<T>(
  name: string,
  second: SpanOptions | ((span: Span) => T),
  third?: (span: Span) => T,
): T {
  if (typeof second === 'function') return runInSpan(name, undefined, second);
  return runInSpan(name, second, third as (span: Span) => T);
}

/** `withSpan`, with a look at the settled result just before the span ends. */
export function runInSpan<T>(
  name: string,
  options: SpanOptions | undefined,
  fn: (span: Span) => T,
  onResult?: (span: Span, result: unknown) => void,
): T {
  const carrier = options?.parent ?? options?.link;
  const parent = carrier ? continuedContext(carrier) : context.active();
  const span = tracer().startSpan(name, options && toApiOptions(options), parent);
  const active: Context = beginJob(trace.setSpan(parent, span), parent, options?.kind === 'consumer');
  return followCall(active, () => fn(span), {
    succeeded(result) {
      onResult?.(span, result);
      endJob(active, false);
      span.end();
    },
    failed(error) {
      markFailed(span, error);
      endJob(active, true);
      span.end();
    },
  });
}

function toApiOptions({ kind, attributes, parent, link }: SpanOptions): ApiSpanOptions {
  const linked = link && trace.getSpanContext(continuedContext(link));
  return {
    kind: kind && KINDS[kind],
    attributes: attributes && flatten(attributes),
    root: Boolean(link && !parent),
    links: linked && isSpanContextValid(linked) ? [{ context: linked }] : undefined,
  };
}
