import type { Socket } from 'node:net';
import {
  Client,
  compressionAlgorithms,
  connectivityState,
  credentials,
  Metadata,
  status,
  type ChannelOptions,
  type ServiceError,
} from '@grpc/grpc-js';
import { context, createContextKey } from '@opentelemetry/api';
import { warnOnce } from '../../notices.js';
import { quoted } from '../../quoted.js';
import { SCOPE } from '../../scope.js';
import { percentDecoded } from '../../settings/headers.js';
import { subscribe } from '../../subscribe.js';
import { BACKGROUND, backgroundTimer, keepInBackground } from '../background.js';
import { retryDelayIn } from './answers.js';
import { portOf } from './proxy.js';
import { watchForStall } from './stalls.js';
import {
  readCertificates,
  refusal,
  timedOut,
  type Refusal,
  type Route,
  type Transport,
} from './transport.js';

const METHODS = {
  traces: '/opentelemetry.proto.collector.trace.v1.TraceService/Export',
  metrics: '/opentelemetry.proto.collector.metrics.v1.MetricsService/Export',
  logs: '/opentelemetry.proto.collector.logs.v1.LogsService/Export',
};
/** From the OTLP specification. RESOURCE_EXHAUSTED joins them when it comes with a delay. */
const RETRYABLE = new Set([
  ...[status.CANCELLED, status.DEADLINE_EXCEEDED, status.ABORTED],
  ...[status.OUT_OF_RANGE, status.UNAVAILABLE, status.DATA_LOSS],
]);
const UNREF_EVERY_MS = 25;

export function grpcTransport(route: Route): Transport {
  const { signal, headers = {} } = route.destination;
  const metadata = new Metadata();
  for (const [name, value] of Object.entries(headers)) {
    try {
      metadata.set(name, name.endsWith('-bin') ? Buffer.from(value, 'base64') : value);
    } catch {
      // The error would quote the value.
      warnOnce(`metadata ${name}`, `The export header ${name} is ignored: gRPC takes plain ASCII only.`);
    }
  }

  // grpc-js shows no one its sockets. Those that open in this context are ours.
  const ours = createContextKey(`${SCOPE} ${crypto.randomUUID()}`);
  const sockets = new Set<Socket>();
  subscribe<{ socket: Socket }>('net.client.socket', ({ socket }) => {
    if (!context.active().getValue(ours)) return;
    sockets.add(socket.once('close', () => sockets.delete(socket)));
    keepInBackground(socket);
    watchForStall(socket, route);
  });

  let client: Client | undefined;
  let answeredAt = -Infinity;

  function attempt(body: Uint8Array, timeoutMs: number): Promise<Uint8Array> {
    const { promise, resolve, reject } = Promise.withResolvers<Uint8Array>();
    const startedAt = performance.now();
    const used = (client ??= connect(route));
    const asIs = (bytes: Buffer): Buffer => bytes;
    const request = Buffer.from(body.buffer, body.byteOffset, body.byteLength);
    const call = used.makeUnaryRequest(METHODS[signal], asIs, asIs, request, metadata, (error, answer) => {
      if (error?.code !== status.CANCELLED) answeredAt = performance.now();
      if (error) reject(refusalOf(error));
      else resolve(answer ?? new Uint8Array());
      // grpc-js would fail each call at once until its own backoff ends, and a flush cannot wait for that.
      if (error && used.getChannel().getConnectivityState(false) === connectivityState.TRANSIENT_FAILURE)
        drop(used);
    });

    // A deadline given to grpc-js holds the process, and it references the socket again for each call.
    const deadline = backgroundTimer(() => {
      reject(timedOut());
      call.cancel();
      if (answeredAt < startedAt) drop(used);
    }, timeoutMs);
    const unref = setInterval(() => sockets.forEach(keepInBackground), UNREF_EVERY_MS).unref();
    return promise.finally(() => {
      clearTimeout(deadline);
      clearInterval(unref);
    });
  }

  function drop(dead: Client): void {
    if (client !== dead) return;
    client = undefined;
    dead.close();
    for (const socket of sockets) socket.destroy();
  }

  return (body, timeoutMs) =>
    context.with(BACKGROUND.setValue(ours, true), attempt, undefined, body, timeoutMs);
}

function connect({ destination, proxy }: Route): Client {
  const url = new URL(destination.url);
  const isLocal = url.protocol === 'unix:';
  const target = isLocal ? destination.url : `dns:${url.hostname}:${portOf(url)}`;
  const { ca, key, cert } = readCertificates(destination);
  const options: ChannelOptions = {
    'grpc.primary_user_agent': SCOPE,
    'grpc.default_compression_algorithm': compressionAlgorithms[destination.gzip ? 'gzip' : 'identity'],
    'grpc.use_local_subchannel_pool': 1,
    'grpc.service_config_disable_resolution': 1,
    // Its own choice would send loopback to the proxy, and could differ from the one that a failure names.
    'grpc.enable_http_proxy': 0,
    ...(proxy && { 'grpc.http_connect_target': target, 'grpc.default_authority': url.host }),
    ...(proxy?.username && {
      'grpc.http_connect_creds': percentDecoded(`${proxy.username}:${proxy.password}`),
    }),
  };
  const client = new Client(
    proxy ? `dns:${proxy.hostname}:${portOf(proxy)}` : target,
    url.protocol === 'https:' || (isLocal && ca)
      ? credentials.createSsl(ca, key, cert)
      : credentials.createInsecure(),
    options,
  );
  // While a call waits for its connection, the channel holds the process with a timer that has no option.
  const { internalChannel } = client.getChannel() as { internalChannel?: { callRefTimerRef(): void } };
  if (internalChannel) internalChannel.callRefTimerRef = () => undefined;
  return client;
}

function refusalOf({ code, details, metadata }: ServiceError): Refusal {
  const [richStatus] = metadata.get('grpc-status-details-bin');
  const delay = typeof richStatus === 'object' ? retryDelayIn(richStatus) : undefined;
  const retryable = RETRYABLE.has(code) || (code === status.RESOURCE_EXHAUSTED && delay !== undefined);
  // An answer about credentials may repeat them.
  const isQuotable = details && code !== status.UNAUTHENTICATED && code !== status.PERMISSION_DENIED;
  return refusal(isQuotable ? `${status[code]}, ${quoted(details)}` : status[code], {
    code: status[code],
    retryable,
    retryAfterMs: retryable ? delay : undefined,
  });
}
