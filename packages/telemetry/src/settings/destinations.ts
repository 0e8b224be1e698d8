import { warnOnce } from '../notices.js';
import { envList, envNumber, envText, oneOf } from './environment.js';
import type { Protocol, StartOptions } from './options.js';

export type Signal = 'traces' | 'metrics' | 'logs';

/** Where one signal goes. Plain data, so that it can be handed to another process. */
export interface Destination {
  signal: Signal;
  kind: Protocol | 'zipkin' | 'prometheus' | 'console';
  url: string;
  headers?: Record<string, string>;
}

const PROTOCOLS = ['http/protobuf', 'http/json', 'grpc'] as const;
const EXPORTERS = {
  traces: ['otlp', 'zipkin', 'console', 'none'],
  metrics: ['otlp', 'prometheus', 'console', 'none'],
  logs: ['otlp', 'console', 'none'],
} as const;

export function destinationsFor(signal: Signal, options: StartOptions): Destination[] {
  const variable = `OTEL_${signal.toUpperCase()}_EXPORTER`;
  const names = new Set(options.exporters?.[signal] ?? envList(variable) ?? ['otlp']);
  return [...names].flatMap((name): Destination[] => {
    const kind = oneOf(variable, name, EXPORTERS[signal]);
    if (kind === undefined || kind === 'none') return [];
    if (kind === 'console') return [{ signal, kind, url: 'stdout:' }];
    const destination = kind === 'otlp' ? otlp(signal, options) : { signal, kind, url: URLS[kind]() };
    if (/^(?:https?|unix):\/\//i.test(destination.url) && URL.canParse(destination.url)) return [destination];
    warnOnce(
      `url ${signal}`,
      `No ${signal} are exported: the ${kind} endpoint is not a URL like http://localhost:4318.`,
    );
    return [];
  });
}

const URLS = {
  zipkin: (): string => envText('OTEL_EXPORTER_ZIPKIN_ENDPOINT') ?? 'http://localhost:9411/api/v2/spans',
  prometheus(): string {
    const host = envText('OTEL_EXPORTER_PROMETHEUS_HOST') ?? 'localhost';
    const port = envNumber('OTEL_EXPORTER_PROMETHEUS_PORT', 1, 65_535) ?? 9464;
    return `http://${host.includes(':') ? `[${host}]` : host}:${port}/metrics`;
  },
};

function otlp(signal: Signal, { endpoint, protocol, headers }: StartOptions): Destination {
  const own = `OTEL_EXPORTER_OTLP_${signal.toUpperCase()}`;
  const chosen = protocol ?? envText(`${own}_PROTOCOL`) ?? envText('OTEL_EXPORTER_OTLP_PROTOCOL');
  const kind = oneOf('OTEL_EXPORTER_OTLP_PROTOCOL', chosen, PROTOCOLS) ?? 'http/protobuf';
  const exact = endpoint === undefined ? envText(`${own}_ENDPOINT`) : undefined;
  const base = endpoint ?? envText('OTEL_EXPORTER_OTLP_ENDPOINT');
  const url = kind === 'grpc' ? grpcUrl(exact ?? base) : (exact ?? httpUrl(base, signal));
  return { signal, kind, url, headers };
}

/** A base URL that already ends in a signal's path is a common slip, and its meaning is plain. */
function httpUrl(base = 'http://localhost:4318', signal: Signal): string {
  return `${base.replace(/(?:\/v1\/(?:traces|metrics|logs))?\/?$/, '')}/v1/${signal}`;
}

function grpcUrl(target = 'http://localhost:4317'): string {
  if (target.includes('://')) return target;
  return `${envText('OTEL_EXPORTER_OTLP_INSECURE') === 'true' ? 'http' : 'https'}://${target}`;
}

/** The URL without its credentials and query, for messages. */
export function displayUrl({ kind, url }: Destination): string {
  if (kind === 'console') return 'the console';
  const { protocol, host, pathname } = new URL(url);
  return `${protocol}//${host}${pathname === '/' ? '' : pathname} (${kind})`;
}
