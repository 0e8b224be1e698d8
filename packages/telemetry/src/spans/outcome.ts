import { context, type Context } from '@opentelemetry/api';

/** Hears how a call ended. Exactly one method is called, once, unless the work never ends. */
export interface OutcomeListener {
  succeeded(result?: unknown): void;
  failed(error: unknown): void;
}

interface Observer {
  next(value: unknown): void;
  error(error: unknown): void;
  complete(): void;
}

interface Observable {
  constructor: new (subscribe: (observer: Observer) => () => void) => Observable;
  subscribe(observer: Observer): { unsubscribe(): void };
}

type Step = (input?: unknown) => IteratorResult<unknown> | Promise<IteratorResult<unknown>>;

/**
 * Calls `fn` in a context and tells the listener when its work is over: at once for a plain value, later
 * for a promise, a generator or an Observable. Other thenables, such as a Prisma or mongoose query, run
 * when their `then` is called, so they are handed back untouched.
 */
export function followCall<T>(active: Context, fn: () => T, listener: OutcomeListener): T {
  let result: T;
  try {
    result = context.with(active, fn);
  } catch (error) {
    listener.failed(error);
    throw error;
  }
  switch (kindOf(result)) {
    case 'promise':
      return followPromise(result as Promise<unknown>, listener) as T;
    case 'generator':
      return followGenerator(active, result, onlyOnce(listener));
    case 'observable':
      return followObservable(active, result as Observable, onlyOnce(listener)) as T;
    default:
      listener.succeeded(result);
      return result;
  }
}

/** Without `instanceof`: under Jest and in an edge sandbox, Node's own promises come from another realm. */
function kindOf(value: unknown): 'promise' | 'generator' | 'observable' | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  try {
    const tag = (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag];
    if (tag === 'Promise') return hasNativeThen(value as Promise<unknown>) ? 'promise' : undefined;
    if (tag === 'Generator' || tag === 'AsyncGenerator') return 'generator';
    // A Subject is left out: its holder expects that very object back.
    return 'lift' in value && 'subscribe' in value && !('next' in value) ? 'observable' : undefined;
  } catch {
    // A proxy may refuse to be looked at.
    return undefined;
  }
}

/** A promise with a `then` of its own may be lazy. */
function hasNativeThen({ then }: Promise<unknown>): boolean {
  return then === Promise.prototype.then || String(then) === 'function then() { [native code] }';
}

function followPromise(promise: Promise<unknown>, listener: OutcomeListener): Promise<unknown> {
  // A subclass, or a promise with extras such as `cancel`, must reach the caller as it is.
  if (promise.constructor.name !== 'Promise' || Object.keys(promise).length > 0) {
    promise.then(
      (value) => listener.succeeded(value),
      (error) => listener.failed(error),
    );
    return promise;
  }
  // Returning the derived promise keeps a rejection that nobody handles an unhandled rejection.
  return promise.then(
    (value) => {
      listener.succeeded(value);
      return value;
    },
    (error) => {
      listener.failed(error);
      throw error;
    },
  );
}

function followGenerator<T>(active: Context, generator: T, listener: OutcomeListener): T {
  const steps = generator as Record<'next' | 'return' | 'throw', Step>;
  const stepListener: OutcomeListener = {
    succeeded(step) {
      const { done, value } = step as IteratorResult<unknown>;
      if (done) listener.succeeded(value);
    },
    failed: listener.failed,
  };
  for (const name of ['next', 'return', 'throw'] as const) {
    const step = steps[name];
    const value: Step = (input) => followCall(active, () => step.call(generator, input), stepListener);
    Object.defineProperty(generator, name, { value, configurable: true, writable: true });
  }
  return generator;
}

function followObservable(active: Context, source: Observable, listener: OutcomeListener): Observable {
  return new source.constructor((observer) => {
    const subscription = context.with(active, () =>
      source.subscribe({
        next: (value) => observer.next(value),
        error(error) {
          listener.failed(error);
          observer.error(error);
        },
        complete() {
          listener.succeeded();
          observer.complete();
        },
      }),
    );
    return () => {
      subscription.unsubscribe();
      listener.succeeded();
    };
  });
}

function onlyOnce(listener: OutcomeListener): OutcomeListener {
  let pending: OutcomeListener | undefined = listener;
  const take = (): OutcomeListener | undefined => {
    const taken = pending;
    pending = undefined;
    return taken;
  };
  return { succeeded: (result) => take()?.succeeded(result), failed: (error) => take()?.failed(error) };
}
