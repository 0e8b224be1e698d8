import { EventEmitter } from 'node:events';
import { context, type Context } from '@opentelemetry/api';
import { hiddenField } from '../hidden-field.js';
import { currentRequest } from '../requests/request-state.js';
import { wrapMethod } from '../wrap-method.js';

// Requests, responses and streams are watched from their prototypes. A listener of ours would count towards the
// app's limit of ten and could be removed by it, and a method on the object would hide one that the app overrides.

/** Follows one exchange. Its methods must not throw. */
export interface Watcher {
  /** Listeners run in this context, though their events come from a socket that many requests share. */
  readonly active: Context;
  /** Called after the app's listeners for `close`, and before them for any other event. */
  heard(message: object, event: string | symbol, detail: unknown): void;
}

export const watchers = hiddenField<Watcher>();
const watched = new WeakSet<object>();
const { listenerCount } = EventEmitter.prototype;

/** The context is asked first: Express gives each message a shape of its own, which makes reading it slow. */
export function watcherOf(message: object, active: Context = context.active()): Watcher | undefined {
  const request = currentRequest(active);
  return request?.carries?.(message) ? (request as unknown as Watcher) : watchers.get(message);
}

/** From now on, objects of this prototype that have a watcher tell it their events. */
export function watchEvents(prototype: object): void {
  if (watched.has(prototype)) return;
  watched.add(prototype);
  type Emit = (this: object, ...args: [event: string | symbol, ...details: unknown[]]) => boolean;
  wrapMethod<Emit>(
    prototype,
    'emit',
    (original) =>
      function emit(...args) {
        const active = context.active();
        const watcher = watcherOf(this, active);
        if (!watcher) return original.apply(this, args);
        const event = args[0];
        const detail = args[1];
        if (event !== 'close') watcher.heard(this, event, detail);
        try {
          if (active === watcher.active || listenerCount.call(this, event) === 0)
            return original.apply(this, args);
          return context.with(watcher.active, () => original.apply(this, args));
        } finally {
          if (event === 'close') watcher.heard(this, event, detail);
        }
      },
  );
}

/** Counts the bytes that a stream's method is given, after it has accepted them. */
export function countBytes(
  prototype: object,
  name: string,
  add: (stream: object, bytes: number) => void,
): void {
  wrapMethod<(this: object, ...args: unknown[]) => unknown>(
    prototype,
    name,
    (original) =>
      function (...args) {
        const result = original.apply(this, args);
        const chunk = args[0];
        const encoding = args[1];
        if (ArrayBuffer.isView(chunk)) add(this, chunk.byteLength);
        else if (typeof chunk === 'string')
          add(
            this,
            Buffer.byteLength(chunk, typeof encoding === 'string' ? (encoding as BufferEncoding) : 'utf8'),
          );
        return result;
      },
  );
}

/** The value of a Content-Length header, if it is one. */
export function declaredLength(header: unknown): number | undefined {
  const length = header == null || header === '' ? NaN : Number(header);
  return Number.isSafeInteger(length) && length >= 0 ? length : undefined;
}
