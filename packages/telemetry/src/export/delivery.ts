import { ExportResultCode, type ExportResult } from '@opentelemetry/core';
import { ConsoleLogRecordExporter } from '@opentelemetry/sdk-logs';
import { ConsoleMetricExporter } from '@opentelemetry/sdk-metrics';
import { ConsoleSpanExporter } from '@opentelemetry/sdk-trace';
import type { Destination } from '../settings/destinations.js';
import { outsideBackground } from './background.js';
import type { Batch, Encoding } from './batch.js';
import { partialSuccessIn, type PartialSuccess } from './transport/answers.js';
import type { Route } from './transport/transport.js';

// The SDK encodes, and node:http or grpc-js carries. The SDK's exporters join the same parts, but they report a
// partial success as a whole one, hold the process while they wait, and send loopback through a proxy.

/** Encodes a batch, and returns a function that makes one attempt to deliver it. */
export type Delivery = (batch: Batch) => (timeoutMs: number) => Promise<PartialSuccess>;

const ALL_TAKEN = { rejected: 0, reason: '' };
const CONSOLE = {
  traces: ConsoleSpanExporter,
  metrics: ConsoleMetricExporter,
  logs: ConsoleLogRecordExporter,
};

/** Literal imports, so that a bundler finds each part while Node loads only those in use. */
export async function loadDelivery(route: Route): Promise<Delivery> {
  const { kind } = route.destination;
  if (kind === 'console') return toConsole(route.destination);
  const { contentType, encode } = await loadEncoding(route.destination);
  const transport =
    kind === 'grpc'
      ? (await outsideBackground(() => import('./transport/grpc.js'))).grpcTransport(route)
      : (await outsideBackground(() => import('./transport/http.js'))).httpTransport(route, contentType);
  return (batch) => {
    const body = encode(batch);
    return async (timeoutMs) => partialSuccessIn(await transport(body, timeoutMs));
  };
}

async function loadEncoding({ kind, signal, url }: Destination): Promise<Encoding> {
  if (kind === 'zipkin')
    return (await outsideBackground(() => import('./encoding/zipkin.js'))).zipkinEncoding(url);
  if (kind === 'pushgateway')
    return (await outsideBackground(() => import('./encoding/pushgateway.js'))).pushgatewayEncoding(url);
  const { jsonEncoding, protobufEncoding } = await outsideBackground(() => import('./encoding/otlp.js'));
  return kind === 'http/json' ? jsonEncoding(signal) : protobufEncoding(signal);
}

function toConsole({ signal }: Destination): Delivery {
  const exporter = new CONSOLE[signal]();
  return (batch) => async () => {
    const { code, error } = await new Promise<ExportResult>((done) => exporter.export(batch as never, done));
    if (code !== ExportResultCode.SUCCESS) throw error;
    return ALL_TAKEN;
  };
}
