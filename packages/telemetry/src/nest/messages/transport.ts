import type { Attributes } from '@opentelemetry/api';

/** What Nest sends. A handler gets `data` alone. */
export type Packet = Record<string, unknown>;

/** The field beside `pattern` and `data` that holds the sender's context. Nest ignores fields that it does not know. */
export const CONTEXT_FIELD = 'traceContext';

export interface Transport {
  /** The value of `messaging.system`. */
  system: string;
  /** Whether the whole packet travels, so that it can hold `CONTEXT_FIELD`. */
  sendsPackets: boolean;
  /** Whether the library below is traced too, and calls Nest inside a span of its own. */
  isTracedBelow: boolean;
}

export interface Endpoint {
  normalizePattern?(pattern: unknown): string;
}

/** By what follows `Client` or `Server` in the name of Nest's class. */
const TRANSPORTS: Record<string, Transport> = {
  TCP: { system: 'tcp', sendsPackets: true, isTracedBelow: false },
  Redis: { system: 'redis', sendsPackets: true, isTracedBelow: false },
  Nats: { system: 'nats', sendsPackets: true, isTracedBelow: false },
  Mqtt: { system: 'mqtt', sendsPackets: true, isTracedBelow: false },
  RMQ: { system: 'rabbitmq', sendsPackets: true, isTracedBelow: true },
  Kafka: { system: 'kafka', sendsPackets: false, isTracedBelow: true },
  Grpc: { system: 'grpc', sendsPackets: false, isTracedBelow: true },
};

/** Nothing is known of its format, and the active span may be that of a traced client or of the app's own. */
const CUSTOM: Transport = { system: 'nestjs', sendsPackets: false, isTracedBelow: true };

/** The transport of one of Nest's clients or servers, or of a subclass of one. */
export function transportOf(endpoint: object): Transport {
  for (let at: object | null = endpoint; at; at = Object.getPrototypeOf(at) as object | null) {
    const transport = TRANSPORTS[/^(?:Client|Server)(\w+)$/.exec(at.constructor.name)?.[1] ?? ''];
    if (transport) return transport;
  }
  return CUSTOM;
}

/** An object pattern reads as Nest routes it: JSON with sorted keys. */
export function patternName(endpoint: Endpoint, pattern: unknown): string {
  const isObject = typeof pattern === 'object' && !(pattern instanceof RegExp);
  return String(isObject ? (endpoint.normalizePattern?.(pattern) ?? JSON.stringify(pattern)) : pattern);
}

export function messageAttributes(
  { system }: Transport,
  operation: 'send' | 'process',
  pattern: string,
): Attributes {
  return {
    'messaging.system': system,
    'messaging.operation.type': operation,
    'messaging.operation.name': operation,
    'messaging.destination.name': pattern,
  };
}
