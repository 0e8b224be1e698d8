// Fails: A request that ends seconds after SIGTERM is answered and traced
// Guesses how long the last requests take.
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

process.once('SIGTERM', () => setTimeout(() => sdk.shutdown(), 3000));
