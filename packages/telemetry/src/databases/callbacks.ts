// A driver calls back from its socket or its pool, whose context belongs to whichever request came first.
import { context } from '@opentelemetry/api';
import { keepingCaller } from '../spans/callers.js';
import type { EndCall } from './database-call.js';

export type Callback = (error?: unknown, ...results: unknown[]) => unknown;
export type Method<This = unknown> = (this: This, ...args: unknown[]) => unknown;

/** Ends a call, and then runs its callback in the caller's context. */
export function endBefore(callback: Callback, end: EndCall | undefined): Callback {
  const active = keepingCaller();
  return function (this: unknown, ...args) {
    end?.(args[0]);
    return context.with(active, callback, this, ...args);
  };
}

export function endAfter(promise: Promise<unknown>, end: EndCall | undefined): Promise<unknown> {
  if (!end) return promise;
  return promise.then(
    (result) => {
      end();
      return result;
    },
    (error) => {
      end(error);
      throw error;
    },
  );
}

export function withBoundCallbacks(args: unknown[], end?: EndCall): unknown[] {
  return args.map((arg) => (typeof arg === 'function' ? endBefore(arg as Callback, end) : arg));
}

/** Makes those of the methods that exist call back in their caller's context. */
export function bindCallbacksOf(prototype: object, names: string[]): void {
  const methods = prototype as Record<string, Method | undefined>;
  for (const name of names) {
    const method = methods[name];
    if (typeof method !== 'function') continue;
    methods[name] = function (...args) {
      return method.apply(this, withBoundCallbacks(args));
    };
  }
}
