import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import { startNodeSdk } from '@opentelemetry/sdk-node';
import { BatchSpanProcessor } from '@opentelemetry/sdk-trace';
import { stockOptions } from '../stock-options.js';

const batches = new BatchSpanProcessor({
  exporter: new OTLPTraceExporter(),
  maxQueueSize: 50_000,
  maxExportBatchSize: 4096,
});

const sdk = startNodeSdk({ ...stockOptions, spanProcessors: [batches] });

process.once('beforeExit', async () => {
  await batches.forceFlush();
  await sdk.shutdown();
});
