import { warnOnce } from '../notices.js';
import { sentryTraces } from '../sentry/otlp-endpoint.js';
import { envChoice, envChoices, envFlag, envInteger, envText, oneOf, someOf } from './environment.js';
import { envHeaders, usableHeaders } from './headers.js';
import { envTimeout } from './limits.js';
import type { Protocol, StartOptions } from './options.js';

export type Signal = 'traces' | 'metrics' | 'logs';

/** Where one signal goes, and how. Plain data, so that it can be handed to another process. */
export interface Destination {
  signal: Signal;
  kind: Protocol | 'zipkin' | 'prometheus' | 'pushgateway' | 'console';
  url: string;
  headers?: Record<string, string>;
  /** For one batch, retries included. */
  timeoutMs?: number;
  gzip?: boolean;
  /** The paths of PEM files. */
  tls?: { ca?: string; cert?: string; key?: string };
}

const PROTOCOLS = ['http/protobuf', 'http/json', 'grpc'] as const;
const EXPORTERS = {
  traces: ['otlp', 'zipkin', 'sentry', 'console', 'none'],
  metrics: ['otlp', 'prometheus', 'pushgateway', 'console', 'none'],
  logs: ['otlp', 'console', 'none'],
} as const;
type ExporterName = (typeof EXPORTERS)[Signal][number];

export function destinationsFor(signal: Signal, options: StartOptions): Destination[] {
  return exportersFor(signal, options).flatMap((name): Destination[] => {
    if (name === 'none') return [];
    if (name === 'console') return [{ signal, kind: name, url: 'stdout:' }];
    if (name === 'sentry') return sentryTraces(envText('SENTRY_DSN'));
    const destination = DESTINATIONS[name](signal, options);
    const schemes = destination.kind === 'grpc' ? /^(?:https?:\/\/|unix:)/i : /^https?:\/\//i;
    if (schemes.test(destination.url) && URL.canParse(destination.url)) return [destination];
    warnOnce(
      `url ${signal} ${name}`,
      `No ${signal} are exported: the ${name} endpoint is not a URL like http://localhost:${PORTS[name]}.`,
    );
    return [];
  });
}

function exportersFor(signal: Signal, options: StartOptions): ExporterName[] {
  const choices: readonly ExporterName[] = EXPORTERS[signal];
  const inCode = options.exporters?.[signal];
  if (inCode?.length === 0) return [];
  return (
    someOf(`exporters.${signal}`, inCode && [inCode].flat(), choices) ??
    envChoices(`OTEL_${signal.toUpperCase()}_EXPORTER`, choices) ??
    (signal === 'metrics' && pushgatewayUrl(options) ? ['otlp', 'pushgateway'] : ['otlp'])
  );
}

const PORTS = { otlp: 4318, zipkin: 9411, prometheus: 9464, pushgateway: 9091 };

const DESTINATIONS: Record<keyof typeof PORTS, (signal: Signal, options: StartOptions) => Destination> = {
  otlp,
  zipkin: (signal) => ({
    signal,
    kind: 'zipkin',
    url: envText('OTEL_EXPORTER_ZIPKIN_ENDPOINT') ?? `http://localhost:${PORTS.zipkin}/api/v2/spans`,
    timeoutMs: envTimeout('OTEL_EXPORTER_ZIPKIN_TIMEOUT'),
  }),
  prometheus(signal) {
    const host = envText('OTEL_EXPORTER_PROMETHEUS_HOST') ?? 'localhost';
    const port = envInteger('OTEL_EXPORTER_PROMETHEUS_PORT', 1, 65_535) ?? PORTS.prometheus;
    const url = `http://${/^[^[].*:|^:/.test(host) ? `[${host}]` : host}:${port}/metrics`;
    return { signal, kind: 'prometheus', url };
  },
  pushgateway: (signal, options) => ({
    signal,
    kind: 'pushgateway',
    url: pushgatewayUrl(options) ?? `http://localhost:${PORTS.pushgateway}`,
  }),
};

function pushgatewayUrl(options: StartOptions): string | undefined {
  return options.pushgatewayUrl || envText('TELEMETRY_PUSHGATEWAY_URL');
}

function otlp(signal: Signal, { endpoint, protocol, headers }: StartOptions): Destination {
  const all = 'OTEL_EXPORTER_OTLP';
  const own = `${all}_${signal.toUpperCase()}`;
  const setting = <T>(suffix: string, read: (name: string) => T | undefined): T | undefined =>
    read(`${own}_${suffix}`) ?? read(`${all}_${suffix}`);

  const kind =
    oneOf('protocol', protocol, PROTOCOLS) ??
    setting('PROTOCOL', (name) => envChoice(name, PROTOCOLS)) ??
    'http/protobuf';
  const exact = endpoint ? undefined : envText(`${own}_ENDPOINT`);
  const base = endpoint ? String(endpoint) : envText(`${all}_ENDPOINT`);
  return {
    signal,
    kind,
    url:
      kind === 'grpc'
        ? grpcUrl(exact ?? base, setting('INSECURE', envFlag))
        : (exact ?? httpUrl(base, signal)),
    headers: {
      ...envHeaders(`${all}_HEADERS`),
      ...envHeaders(`${own}_HEADERS`),
      ...usableHeaders('headers', Object.entries(headers ?? {})),
    },
    timeoutMs: setting('TIMEOUT', envTimeout),
    gzip: setting('COMPRESSION', (name) => envChoice(name, ['gzip', 'none'])) === 'gzip',
    tls: {
      ca: setting('CERTIFICATE', envText),
      cert: setting('CLIENT_CERTIFICATE', envText),
      key: setting('CLIENT_KEY', envText),
    },
  };
}

/** A base URL that already ends in a signal's path is a common slip, and its meaning is plain. */
function httpUrl(base = `http://localhost:${PORTS.otlp}`, signal: Signal): string {
  return base.replace(/(?:\/v1\/(?:traces|metrics|logs))?\/?(?=[?#]|$)/, `/v1/${signal}`);
}

function grpcUrl(target = 'http://localhost:4317', insecure = false): string {
  if (/:\/\/|^unix:/i.test(target)) return target;
  return `${insecure ? 'http' : 'https'}://${target}`;
}

/** The URL without its credentials and query, for messages. */
export function displayUrl({ kind, url }: Destination): string {
  if (kind === 'console') return 'the console';
  const { protocol, host, pathname } = new URL(url);
  return `${protocol}//${host}${pathname === '/' ? '' : pathname} (${kind})`;
}
