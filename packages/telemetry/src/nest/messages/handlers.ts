import { context, createContextKey, SpanKind, trace, type Context, type Span } from '@opentelemetry/api';
import { markFailed, recordError } from '../../errors/record-error.js';
import { beginJob, endJob } from '../../logs/held-lines.js';
import { contained } from '../../notices.js';
import { followCall } from '../../spans/outcome.js';
import { tracer } from '../../spans/tracer.js';
import { isFirstPatch } from '../patched.js';
import { receiveContext, senderContext, type Receiver } from './senders.js';
import { messageAttributes, patternName, transportOf, type Endpoint, type Transport } from './transport.js';

type Handler = (data: unknown, message: unknown, ...rest: unknown[]) => unknown;

interface Server extends Receiver, Endpoint {
  addHandler(pattern: unknown, handler: Handler, isEvent?: boolean, ...rest: unknown[]): unknown;
}

export interface ListenersController {
  registerPatternHandlers(controller: unknown, server: Server, ...rest: unknown[]): unknown;
}

export interface RpcExceptionsHandler {
  handle(exception: unknown, host: { getArgByIndex(index: number): unknown }, ...rest: unknown[]): unknown;
}

/** What every message to one handler has in common. */
interface Route {
  transport: Transport;
  pattern: string;
  isEvent: boolean;
}

interface Handling {
  span: Span;
  active: Context;
  /** False when the span is that of the gRPC call, which its instrumentation ends. */
  isOurs: boolean;
  failed: boolean;
}

const HANDLING = createContextKey('spanlab.telemetry.nest.handling');
/** By the context object that Nest makes for each message. A stream can fail in anybody's async context. */
const handlings = new WeakMap<object, Handling>();

/** Gives a span to each message and event that reaches a handler, with its guards, pipes and interceptors. */
export function traceHandlers(prototype: ListenersController): void {
  if (!isFirstPatch(prototype)) return;
  const { registerPatternHandlers } = prototype;
  prototype.registerPatternHandlers = function (controller, server, ...rest) {
    watchServer(server);
    return registerPatternHandlers.call(this, controller, server, ...rest);
  };
}

/** Every error of a handler passes this method on its way to the filters, which hide it from the transport. */
export function watchRpcExceptions(prototype: RpcExceptionsHandler): void {
  if (!isFirstPatch(prototype)) return;
  const { handle } = prototype;
  prototype.handle = function (exception, host, ...rest) {
    noteException(exception, host);
    return handle.call(this, exception, host, ...rest);
  };
}

const watchServer = contained('Watching a Nest microservice', (server: Server): void => {
  if (!isFirstPatch(server)) return;
  const transport = transportOf(server);
  receiveContext(server, transport);
  const { addHandler } = server;
  server.addHandler = function (pattern, handler, ...rest) {
    const route = { transport, pattern: patternName(server, pattern), isEvent: rest[0] === true };
    return addHandler.call(this, pattern, traced(handler, route), ...rest);
  };
});

/** A proxy, because Nest sets properties on the handler that it is given and reads them from the one that it made. */
function traced(handler: Handler, route: Route): Handler {
  return new Proxy(handler, {
    apply(target, self: unknown, args: Parameters<Handler>): unknown {
      const call = (): unknown => target.apply(self, args);
      // Further handlers of one event are called as `first.next(…)`, inside the first one's span.
      const handling = typeof self === 'function' ? undefined : begin(route, args[1]);
      if (!handling) return call();
      // Nest's wrapper around a handler is always async.
      return Promise.resolve(context.with(handling.active, call)).then(
        (result) => followResult(handling, result),
        (error: unknown) => {
          end(handling, { error });
          throw error;
        },
      );
    },
  });
}

const begin = contained(
  'Starting the span of a handler',
  ({ transport, pattern, isEvent }: Route, message: unknown): Handling => {
    const parent = senderContext(transport, message);
    const below = parent === context.active() ? trace.getSpan(parent) : undefined;
    const isOurs = !below || transport.system !== 'grpc';
    const kind = below ? SpanKind.INTERNAL : isEvent ? SpanKind.CONSUMER : SpanKind.SERVER;
    const attributes = messageAttributes(transport, 'process', pattern);
    const span = isOurs ? tracer().startSpan(`process ${pattern}`, { kind, attributes }, parent) : below;
    const handling: Handling = { span, active: parent, isOurs, failed: false };
    handling.active = beginJob(trace.setSpan(parent, span), parent, true).setValue(HANDLING, handling);
    if (typeof message === 'object' && message !== null) handlings.set(message, handling);
    return handling;
  },
);

function followResult(handling: Handling, result: unknown): unknown {
  return followCall(handling.active, () => asPlainStream(result) ?? result, {
    succeeded: () => end(handling),
    failed: (error) => end(handling, { error }),
  });
}

/** `followCall` hands a Subject back untouched. Here only Nest receives it, and only to subscribe. */
const asPlainStream = contained('Reading the result of a handler', (result: unknown): unknown => {
  const subject = result as { asObservable?: unknown; lift?: unknown } | null | undefined;
  return subject?.lift && typeof subject.asObservable === 'function' ? subject.asObservable() : undefined;
});

const noteException = contained(
  'Recording the error of a handler',
  (error: unknown, host: Parameters<RpcExceptionsHandler['handle']>[1]): void => {
    const handling =
      handlings.get(host.getArgByIndex(1) as object) ??
      (context.active().getValue(HANDLING) as Handling | undefined);
    if (handling) fail(handling, error);
  },
);

function fail(handling: Handling, error: unknown): void {
  handling.failed = true;
  // An RpcException is an answer that the app chose to give, so the error tracker does not hear of it.
  const isAnswer = typeof (error as { getError?: unknown } | null | undefined)?.getError === 'function';
  if (isAnswer) markFailed(handling.span, error);
  else context.with(handling.active, () => recordError(error));
}

const end = contained(
  'Ending the span of a handler',
  (handling: Handling, failure?: { error: unknown }): void => {
    // After a filter, what fails the stream is the reply that the filter made of the real error.
    if (failure && !handling.failed) fail(handling, failure.error);
    endJob(handling.active, handling.failed);
    if (handling.isOurs) handling.span.end();
  },
);
