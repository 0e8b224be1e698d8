import type { ExportResult } from '@opentelemetry/core';
import type { Destination } from '../settings/destinations.js';

/** What the span, metric and log exporters of the SDK have in common. */
export interface Exporter {
  export(batch: never, done: (result: ExportResult) => void): void;
}

type Load = () => Promise<new (config: never) => Exporter>;

/** Literal imports, so that a bundler finds each exporter while Node loads only those in use. */
const EXPORTERS: Record<Destination['signal'], Partial<Record<Destination['kind'], Load>>> = {
  traces: {
    'http/protobuf': async () => (await import('@opentelemetry/exporter-trace-otlp-proto')).OTLPTraceExporter,
    'http/json': async () => (await import('@opentelemetry/exporter-trace-otlp-http')).OTLPTraceExporter,
    grpc: async () => (await import('@opentelemetry/exporter-trace-otlp-grpc')).OTLPTraceExporter,
    zipkin: async () => (await import('@opentelemetry/exporter-zipkin')).ZipkinExporter,
    console: async () => (await import('@opentelemetry/sdk-trace')).ConsoleSpanExporter,
  },
  metrics: {
    'http/protobuf': async () =>
      (await import('@opentelemetry/exporter-metrics-otlp-proto')).OTLPMetricExporter,
    'http/json': async () => (await import('@opentelemetry/exporter-metrics-otlp-http')).OTLPMetricExporter,
    grpc: async () => (await import('@opentelemetry/exporter-metrics-otlp-grpc')).OTLPMetricExporter,
    console: async () => (await import('@opentelemetry/sdk-metrics')).ConsoleMetricExporter,
  },
  logs: {
    'http/protobuf': async () => (await import('@opentelemetry/exporter-logs-otlp-proto')).OTLPLogExporter,
    'http/json': async () => (await import('@opentelemetry/exporter-logs-otlp-http')).OTLPLogExporter,
    grpc: async () => (await import('@opentelemetry/exporter-logs-otlp-grpc')).OTLPLogExporter,
    console: async () => (await import('@opentelemetry/sdk-logs')).ConsoleLogRecordExporter,
  },
};

/** The exporters read their other variables themselves: headers, timeout, compression and certificates. */
export async function loadExporter({ signal, kind, url, headers }: Destination): Promise<Exporter> {
  const load = EXPORTERS[signal][kind];
  if (!load) throw new Error(`${kind} cannot take ${signal}`);
  const config = kind === 'grpc' ? { url, metadata: await grpcMetadata(headers) } : { url, headers };
  return new (await load())(config as never);
}

async function grpcMetadata(headers: Record<string, string> = {}): Promise<unknown> {
  const metadata = new (await import('@grpc/grpc-js')).Metadata();
  for (const [name, value] of Object.entries(headers)) metadata.set(name, value);
  return metadata;
}
