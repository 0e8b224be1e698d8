import { errorMonitor, type EventEmitter } from 'node:events';
import { watchers } from '../http/messages.js';
import { noteErrorOf } from '../http/routes.js';
import { currentRequest, type RequestState } from '../requests/request-state.js';

/** Node's request, of HTTP/1 or HTTP/2. Express changes `url` on the way, and keeps the first. */
export interface RawRequest {
  url?: string;
  originalUrl?: string;
}

/** What the frameworks that one request passes know of it. They may be nested, as tRPC is in Hono in Express. */
export class Routing {
  /** The template of the path at which an outer framework handed the request to an inner one. */
  mount = '';
  /** The request object that a framework saw first. */
  raw: object | undefined;
  readonly #parts: Part[] = [];

  constructor(readonly request: RequestState) {}

  /** One framework's own record of this request, made on first use. */
  part<Made extends Part>(Class: new (routing: Routing) => Made): Made {
    for (const part of this.#parts) if (part instanceof Class) return part;
    const made = new Class(this);
    this.#parts.push(made);
    return made;
  }

  noteError(error: unknown): void {
    noteErrorOf(this.request, error);
  }

  /** Outer frameworks come first, so an inner one has the last word. */
  settle(status: number, raw: RawRequest): void {
    for (const part of this.#parts) part.settle(status, raw);
  }
}

export interface Part {
  /** Called when the response has ended, to set the request's final route and error. The status is 0 if none was sent. */
  settle(status: number, raw: RawRequest): void;
}

export type Routed = RequestState & { routing?: Routing };

const ROUTING = Symbol.for('spanlab.telemetry.routing');

export function currentRouting(): Routing | undefined {
  const request: Routed | undefined = currentRequest();
  return request && (request.routing ??= new Routing(request));
}

/**
 * The routing of a framework's request. It can be found from that object, because middleware may lose the context. A
 * second request in one context was made inside the process, as by `inject`, and must not rename the first.
 */
export function routingOf(raw: object): Routing | undefined {
  const routing = currentRouting();
  if (routing?.raw === raw) return routing;
  // Express gives each request a shape of its own, so every property that is read or added there is slow.
  const isServed = routing?.request.carries?.(raw);
  const known = isServed ? undefined : knownRoutingOf(raw);
  if (known || !routing || routing.raw) return known;
  routing.raw = raw;
  if (!isServed) (raw as { [ROUTING]?: Routing })[ROUTING] = routing;
  return routing;
}

/** The same, without claiming an object that may not be a request. */
export function knownRoutingOf(raw: unknown): Routing | undefined {
  const served = (watchers.get(raw as object) as Partial<Routed> | undefined)?.routing;
  if (served && served.raw === raw) return served;
  return (raw as { [ROUTING]?: Routing } | null | undefined)?.[ROUTING];
}

/** Calls `fn`, and notes what it throws or rejects with on the way past. */
export function noteFailureOf(routing: Routing, fn: () => unknown): unknown {
  const rethrow = (error: unknown): never => {
    routing.noteError(error);
    throw error;
  };
  try {
    const result = fn();
    return result instanceof Promise ? result.catch(rethrow) : result;
  } catch (error) {
    return rethrow(error);
  }
}

/** A `pipe` listener for a response. A framework cuts the response off when its source fails, and keeps the reason. */
export function watchSource(this: { req?: unknown }, source: EventEmitter): void {
  const routing = knownRoutingOf(this.req);
  // Unlike an `error` listener, this one does not stop an unhandled error from being thrown.
  if (routing) source.once?.(errorMonitor, (error) => routing.noteError(error));
}

export function joinRoute(mount: string, pattern: unknown): string {
  const path = String(pattern);
  if (mount === '') return path;
  return path === '/' || path === '' ? mount : mount + path;
}
