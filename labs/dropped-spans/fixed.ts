import { OTLPMetricExporter } from '@opentelemetry/exporter-metrics-otlp-proto';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { MeterProvider, PeriodicExportingMetricReader } from '@opentelemetry/sdk-metrics';
import { startNodeSdk } from '@opentelemetry/sdk-node';
import { BatchSpanProcessor } from '@opentelemetry/sdk-trace';
import { stockOptions } from '../stock-options.js';

const meters = new MeterProvider({
  resource: resourceFromAttributes(stockOptions.resourceAttributes),
  readers: [new PeriodicExportingMetricReader({ exporter: new OTLPMetricExporter() })],
});

const batches = new BatchSpanProcessor({
  exporter: new OTLPTraceExporter(),
  // Room for a whole burst. A flush sends all its batches at once, and the exporter takes 30 at most.
  maxQueueSize: 32_768,
  maxExportBatchSize: 2048,
  // Any queue can fill. This counts drops as otel.sdk.processor.span.processed{error.type="queue_full"}.
  selfObsMeterProvider: meters,
});

const sdk = startNodeSdk({ ...stockOptions, spanProcessors: [batches] });

// Not on SIGTERM itself: the service is still finishing requests then, and their spans have not ended.
process.once('beforeExit', async () => {
  await sdk.shutdown();
  await meters.shutdown();
});
