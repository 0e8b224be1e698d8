// Fails: The request in flight at SIGTERM is traced
// Stops the SDK while the service is still answering.
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import { startNodeSdk } from '@opentelemetry/sdk-node';
import { BatchSpanProcessor } from '@opentelemetry/sdk-trace';
import { stockOptions } from '../stock-options.js';

const batches = new BatchSpanProcessor({
  exporter: new OTLPTraceExporter(),
  maxQueueSize: 32_768,
  maxExportBatchSize: 2048,
});

const sdk = startNodeSdk({ ...stockOptions, spanProcessors: [batches] });

process.once('SIGTERM', () => sdk.shutdown());
