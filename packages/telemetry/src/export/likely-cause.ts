import { errorMessage } from '../errors/exception.js';
import type { Destination } from '../settings/destinations.js';

const CAUSES: [symptom: RegExp, cause: string][] = [
  [
    /ECONNREFUSED/,
    'Nothing listens there. Is the collector running? In a container it must bind 0.0.0.0, not localhost.',
  ],
  [/ENOTFOUND|EAI_AGAIN|Name resolution/, 'The host name does not resolve from this process.'],
  [/^40[13] |UNAUTHENTICATED|PERMISSION_DENIED/, 'Check the credentials in OTEL_EXPORTER_OTLP_HEADERS.'],
  [
    /^40[45] |UNIMPLEMENTED/,
    "The path is wrong, or the collector does not take this signal. A signal's own endpoint variable needs the whole path; OTEL_TRACES_EXPORTER, OTEL_METRICS_EXPORTER or OTEL_LOGS_EXPORTER=none turns one off.",
  ],
  [/^(?:429|50[234]) |asked to wait/, 'The collector is overloaded or cannot be reached.'],
  [/^30\d /, 'Redirects are not followed. Give the final URL.'],
  [/^413 |RESOURCE_EXHAUSTED/, 'The batch is too large. Lower OTEL_BSP_MAX_EXPORT_BATCH_SIZE.'],
  [/^4(?:00|15) /, 'The collector does not read this encoding. Try another OTEL_EXPORTER_OTLP_PROTOCOL.'],
  [
    /CERT|certificate/,
    "The collector's certificate is not trusted. Name its authority in OTEL_EXPORTER_OTLP_CERTIFICATE.",
  ],
  [/EPROTO|wrong version number/, 'The collector does not speak TLS there. Try http://.'],
  [
    /ECONNRESET|EPIPE/,
    'The connection was cut. The port may speak gRPC or TLS, or lead to a container whose collector binds localhost.',
  ],
  [/ETIMEDOUT|timed out|DEADLINE/, 'The collector is overloaded or cannot be reached.'],
  [/MODULE_NOT_FOUND/, 'The exporter is not installed, or a bundler left it out.'],
];

/** Turns an export error into the mistake that most often lies behind it. */
export function likelyCause({ kind, url, headers }: Destination, error: unknown, proxy?: URL): string {
  const { port } = new URL(url);
  const symptom = `${String((error as { code?: unknown } | undefined)?.code)} ${errorMessage(error)}`;
  if (proxy) {
    if (/\b407\b/.test(symptom)) return "The proxy wants a user and a password, in the proxy variable's URL.";
    return `If the collector is reached without that proxy, add ${new URL(url).hostname} to NO_PROXY.`;
  }
  const isOtlp = kind !== 'zipkin' && kind !== 'pushgateway' && !headers?.['x-sentry-auth'];
  if (!isOtlp && /^4\d\d /.test(symptom)) return 'Check the URL, and the credentials in it.';
  if (kind.startsWith('http/') && (port === '4317' || symptom.startsWith('HPE_'))) {
    return 'That looks like the gRPC port. Use port 4318, or set OTEL_EXPORTER_OTLP_PROTOCOL=grpc.';
  }
  if (kind === 'grpc' && (port === '4318' || symptom.includes('Protocol error'))) {
    return 'That looks like the HTTP port. Use port 4317, or set OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf.';
  }
  return CAUSES.find(([pattern]) => pattern.test(symptom))?.[1] ?? "See the collector's log.";
}
