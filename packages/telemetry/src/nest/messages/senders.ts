import { context, createContextKey, ROOT_CONTEXT, trace, type Context } from '@opentelemetry/api';
import { continuedContext, type Carrier } from '../../context/carrier.js';
import { contained } from '../../notices.js';
import { CONTEXT_FIELD, type Packet, type Transport } from './transport.js';

export interface Receiver {
  handleMessage?(...args: unknown[]): unknown;
  deserializer?: { deserialize(value: unknown, ...rest: unknown[]): unknown };
}

/** From Nest 12 on, a sender can put headers here with `setOnDispatchHook`. */
interface MessageContext {
  getMetadata?(): Carrier | undefined;
}

interface Arrival {
  carrier?: Carrier;
}

const ARRIVAL = createContextKey('spanlab.telemetry.nest.arrival');

/** Takes the sender's context out of each packet that a server reads, and keeps it for that packet's handler. */
export function receiveContext(server: Receiver, transport: Transport): void {
  const { handleMessage, deserializer } = server;
  if (!transport.sendsPackets || !handleMessage || !deserializer) return;
  server.handleMessage = function (...args) {
    // A connection's own context is that of whatever opened it.
    const outer = transport.isTracedBelow ? context.active() : ROOT_CONTEXT;
    return context.with(outer.setValue(ARRIVAL, {}), () => handleMessage.apply(this, args));
  };
  // The app may share its deserializer, so that object stays as it is.
  server.deserializer = Object.assign(Object.create(deserializer) as object, {
    deserialize(value: unknown, ...rest: unknown[]): unknown {
      takeCarrier(value);
      const packet = deserializer.deserialize(value, ...rest);
      // Over NATS, it is the deserializer that parses the bytes.
      takeCarrier(packet);
      return packet;
    },
  });
}

const takeCarrier = contained('Reading the context of a message', (value: unknown): void => {
  if (typeof value !== 'object' || value === null || !(CONTEXT_FIELD in value)) return;
  const packet = value as Packet;
  const carrier = packet[CONTEXT_FIELD];
  const arrival = context.active().getValue(ARRIVAL) as Arrival | undefined;
  // Without a pattern this is no packet of Nest's, but somebody's data.
  if (!arrival || packet.pattern === undefined || typeof carrier !== 'object' || carrier === null) return;
  arrival.carrier = carrier as Carrier;
  Reflect.deleteProperty(packet, CONTEXT_FIELD);
});

/** The parent of a handler's span: the span of the library below if that is in the sender's trace, or else the sender's. */
export function senderContext(transport: Transport, message: unknown): Context {
  const active = context.active();
  const arrival = active.getValue(ARRIVAL) as Arrival | undefined;
  const sender = continuedContext(
    arrival?.carrier ?? (message as MessageContext | undefined)?.getMetadata?.(),
  );
  const below = transport.isTracedBelow ? trace.getSpanContext(active) : undefined;
  const sent = trace.getSpanContext(sender);
  return below && (!sent || sent.traceId === below.traceId) ? active : sender;
}
