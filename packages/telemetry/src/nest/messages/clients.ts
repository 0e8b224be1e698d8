import { context, SpanKind, SpanStatusCode, trace, type Context, type Span } from '@opentelemetry/api';
import { captureContext } from '../../context/carrier.js';
import { errorMessage } from '../../errors/exception.js';
import { markFailed } from '../../errors/record-error.js';
import { contained } from '../../notices.js';
import { tracer } from '../../spans/tracer.js';
import { isFirstPatch } from '../patched.js';
import {
  CONTEXT_FIELD,
  messageAttributes,
  patternName,
  transportOf,
  type Endpoint,
  type Packet,
} from './transport.js';

interface Observer {
  next?(value: unknown): void;
  error(error: unknown): void;
  complete(): void;
}

interface Observable {
  constructor: new (subscribe: (observer: Required<Observer>) => () => void) => Observable;
  subscribe(observer: Observer): { unsubscribe(): void };
}

export interface ClientProxy extends Endpoint {
  serializer?: object;
  send(pattern: unknown, ...rest: unknown[]): Observable;
  emit(pattern: unknown, ...rest: unknown[]): Observable;
  publish(packet: Packet, ...rest: unknown[]): unknown;
  dispatchEvent(packet: Packet, ...rest: unknown[]): unknown;
}

interface Sending {
  active: Context;
  end(): void;
  fail(error: unknown): void;
}

/** A serializer of the app's own means a format that somebody else reads, so nothing is added to it. */
const NESTS_SERIALIZER = /^(?:Identity|(?:Nats|Mqtt|Rmq)Record)Serializer$/;

/** Gives a span to each message and event that a `ClientProxy` sends, on any transport. */
export function traceClients(prototype: ClientProxy): void {
  if (!isFirstPatch(prototype)) return;
  const { send, emit } = prototype;

  prototype.send = function (pattern, ...rest) {
    const replies = send.call(this, pattern, ...rest);
    // Each subscription sends the message anew.
    return new replies.constructor((observer) => {
      const caller = context.active();
      const sending = begin(this, pattern, SpanKind.CLIENT);
      // Replies come on a shared connection, whose context is that of the request that opened it.
      const subscription = context.with(sending?.active ?? caller, () =>
        replies.subscribe({
          next: (value) => context.with(caller, () => observer.next(value)),
          error(error) {
            sending?.fail(error);
            context.with(caller, () => observer.error(error));
          },
          complete: () => context.with(caller, () => observer.complete()),
        }),
      );
      return () => {
        subscription.unsubscribe();
        sending?.end();
      };
    });
  };

  prototype.emit = function (pattern, ...rest) {
    const sending = begin(this, pattern, SpanKind.PRODUCER);
    if (!sending) return emit.call(this, pattern, ...rest);
    const sent = context.with(sending.active, () => emit.call(this, pattern, ...rest));
    // An event leaves whether or not anyone subscribes, and only once.
    sent.subscribe({ error: sending.fail, complete: sending.end });
    return sent;
  };
}

const begin = contained(
  'Starting the span of a message',
  (client: ClientProxy, pattern: unknown, kind: SpanKind): Sending => {
    const transport = transportOf(client);
    const isNestsFormat = NESTS_SERIALIZER.test(client.serializer?.constructor?.name ?? '');
    if (transport.sendsPackets && isNestsFormat && isFirstPatch(client)) sendContext(client);
    const name = patternName(client, pattern);
    const span: Span = tracer().startSpan(`send ${name}`, {
      kind,
      attributes: messageAttributes(transport, 'send', name),
    });
    const end = (): void => {
      if (span.isRecording()) span.end();
    };
    return {
      active: trace.setSpan(context.active(), span),
      end,
      fail(error) {
        if (error instanceof Error) markFailed(span, error);
        else markRefused(span, error);
        end();
      },
    };
  },
);

/** The other side answered with an error. The exception behind it is on the handler's span. */
const markRefused = contained('Recording an error reply', (span: Span, reply: unknown): void => {
  span.setAttribute('error.type', '_OTHER');
  span.setStatus({ code: SpanStatusCode.ERROR, message: errorMessage(reply) });
});

function sendContext(client: ClientProxy): void {
  for (const name of ['publish', 'dispatchEvent'] as const) {
    const dispatch = client[name];
    const value = (packet: Packet, ...rest: unknown[]): unknown =>
      dispatch.call(client, withContextField(packet) ?? packet, ...rest);
    Object.defineProperty(client, name, { value, configurable: true, writable: true });
  }
}

const withContextField = contained('Adding the context to a message', (packet: Packet): Packet => {
  const carrier = captureContext();
  return Object.keys(carrier).length > 0 ? { ...packet, [CONTEXT_FIELD]: carrier } : packet;
});
