import type { Span } from '../model.js';
import { fact } from './attributes.js';

// What a span stands for, where the conventions have no attribute for it and instrumentations say it in the name.

const ACQUIRE =
  /pool\W?(?:connect|acquire)|(?:DataSource|pool)[. ]getConnection$|^prisma:engine:connection$|^(?:db\W)?acquire(?:\Wconnection)?$/i;
const CONNECT = /(?:^|[\s.:_-])(?:connect|dial)$|^(?:mysqli_real_connect|PDO::__construct)$/i;
const NETWORK_STEP =
  /^(?:(?:tcp|tls|ipc|socket|net)[. ]connect|dns[. ]lookup|http\.(?:dns|connect|tls)$|TLS client handshake|HTTP connection_setup)/i;
const DRIVER_STEP = /^sql\.(?:rows|conn\.(?:reset_session|prepare|ping))$|^prepare /i;
const HTTP_STEP = /^http\.(?:getconn|headers|send|receive)$/;
const ASGI_EVENT = / (?:http|websocket) (?:send|receive)$/;
const HANDLER_SCOPE = /^io\.opentelemetry\.(?:spring-web(?:mvc|flux)|jaxrs|servlet)/;
const PAGE = /^(?:document[ _-]?load|page[ _-]?load|route[ _-]?change)\b/i;
const PAGE_SCOPE = /instrumentation-(?:document-load|user-interaction)$/;
const PROXY = /envoy|nginx|traefik|haproxy|istio|linkerd|kong|caddy|^proxy$/i;

/** A span that waits for a connection from a pool. */
export function isAcquire(span: Span): boolean {
  return span.kind !== 'server' && ACQUIRE.test(span.name);
}

/** A span that opens a connection, or takes a step towards one. */
export function isConnect(span: Span): boolean {
  if (span.kind !== 'client' && span.kind !== 'internal') return false;
  if (NETWORK_STEP.test(span.name)) return true;
  if (!CONNECT.test(span.name) || isAcquire(span) || fact(span, 'rpcMethod')) return false;
  return span.kind === 'client' || fact(span, 'dbSystem') !== '' || fact(span, 'host') !== '';
}

/** A part of a call, or of getting ready for one, that asks for nothing itself. */
export function isStep(span: Span): boolean {
  return DRIVER_STEP.test(span.name) || HTTP_STEP.test(span.name) || isAcquire(span) || isConnect(span);
}

/** Go's `sql.*` spans name no system unless the app gives one. */
export function usesDatabase(span: Span): boolean {
  return fact(span, 'dbSystem') !== '' || fact(span, 'statement') !== '' || span.name.startsWith('sql.');
}

/** ASGI makes a span of each message to or from the client. */
export function isAsgiEvent(span: Span): boolean {
  return span.kind === 'internal' && ('asgi.event.type' in span.attributes || ASGI_EVENT.test(span.name));
}

/** The Java agent's span around a controller or a response. */
export function isHandlerFrame(span: Span): boolean {
  return span.kind === 'internal' && HANDLER_SCOPE.test(span.scope);
}

/** A page load, a navigation or a click: someone is waiting for it. */
export function isPageAction({ kind, name, scope, resource }: Span): boolean {
  if (kind !== 'internal') return false;
  return PAGE.test(name) || PAGE_SCOPE.test(scope) || resource['telemetry.sdk.language'] === 'webjs';
}

export function isProxy({ scope, attributes, resource }: Span): boolean {
  const makers = [scope, attributes.component, resource['telemetry.sdk.name']];
  return makers.some((maker) => typeof maker === 'string' && PROXY.test(maker));
}

/** OpenTracing's `error` tag, which proxies still send, counts as the error status: backends search by both. */
export function isMarkedFailed({ status, attributes }: Span): boolean {
  return status === 'error' || attributes.error === true || attributes.error === 'true';
}
