import { OTLPMetricExporter } from '@opentelemetry/exporter-metrics-otlp-proto';
import { PrometheusExporter } from '@opentelemetry/exporter-prometheus';
import { PeriodicExportingMetricReader } from '@opentelemetry/sdk-metrics';
import { startNodeSdk } from '@opentelemetry/sdk-node';
import { stockOptions } from '../stock-options.js';

export const prometheus = new PrometheusExporter({ preventServerStart: true });

const sdk = startNodeSdk({
  ...stockOptions,
  metricReaders: [prometheus, new PeriodicExportingMetricReader({ exporter: new OTLPMetricExporter() })],
});

process.once('beforeExit', () => sdk.shutdown());
