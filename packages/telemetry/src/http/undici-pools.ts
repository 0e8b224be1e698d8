import { context, type Context } from '@opentelemetry/api';
import { wrapMethod } from '../wrap-method.js';

// A pool that is full queues a request, and undici before version 8 dispatches it later from whichever request
// frees a connection. The request's handler is the one object that is seen both times.

type Dispatch = (this: object, options: unknown, handler: unknown) => unknown;

const callers = new WeakMap<object, Context>();
const bound = new WeakSet<object>();

/** Takes the prototype of undici's `DispatcherBase`, from which its agents, pools and clients inherit. */
export function bindQueuedRequests(prototype: object): void {
  if (bound.has(prototype)) return;
  bound.add(prototype);
  wrapMethod<Dispatch>(
    prototype,
    'dispatch',
    (dispatch) =>
      function (options, handler) {
        if (typeof handler !== 'object' || handler === null) return dispatch.call(this, options, handler);
        const caller = callers.get(handler) ?? context.active();
        // A client, which alone has `pipelining`, sends the request. The handler may then be used for another.
        if ('pipelining' in this) callers.delete(handler);
        else callers.set(handler, caller);
        if (caller === context.active()) return dispatch.call(this, options, handler);
        return context.with(caller, () => dispatch.call(this, options, handler));
      },
  );
}

const GLOBAL_DISPATCHER = Symbol.for('undici.globalDispatcher.1');
let seen: unknown;

/** Reaches the undici inside Node or a bundle, which no loader sees. A pool's first request is never queued. */
export function bindGlobalDispatcher(): void {
  const dispatcher = (globalThis as Record<symbol, object | undefined>)[GLOBAL_DISPATCHER];
  if (dispatcher === seen) return;
  seen = dispatcher;
  for (let at: object | null | undefined = dispatcher; at; at = Object.getPrototypeOf(at) as object | null) {
    if (Object.hasOwn(at, 'dispatch') && Object.hasOwn(at, 'closed')) return bindQueuedRequests(at);
  }
}
