import { context, propagation, ROOT_CONTEXT, type Context } from '@opentelemetry/api';

/** A context as plain JSON (`traceparent`, `baggage`), to store with a job or post to a thread. */
export type Carrier = Record<string, string>;

/** Captures the active span and baggage. Continue with `withContext` or `withSpan`'s `parent` or `link`. */
export function captureContext(): Carrier {
  const carrier: Carrier = {};
  propagation.inject(context.active(), carrier);
  return carrier;
}

/** Runs `fn` in a captured context: its spans are children of the captured span. */
export function withContext<T>(carrier: Carrier | undefined, fn: () => T): T {
  return context.with(continuedContext(carrier), fn);
}

/** Ties a callback to the context that is active now, whoever calls it later. */
export function bindContext<Fn extends (...args: never[]) => unknown>(fn: Fn): Fn {
  return context.bind(context.active(), fn);
}

/** Starts from the root, so that nothing of the code that picked the job up leaks into it. */
export function continuedContext(carrier: Carrier | undefined): Context {
  const strings = Object.entries(carrier ?? {}).filter(([, value]) => typeof value === 'string');
  return propagation.extract(ROOT_CONTEXT, Object.fromEntries(strings));
}
