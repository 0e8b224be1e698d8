// Fails: While the collector is down, the queue has a limit
// Loses no span, and grows until the process dies.
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import { startNodeSdk } from '@opentelemetry/sdk-node';
import { BatchSpanProcessor } from '@opentelemetry/sdk-trace';
import { stockOptions } from '../stock-options.js';

const batches = new BatchSpanProcessor({
  exporter: new OTLPTraceExporter(),
  maxQueueSize: Infinity,
  maxExportBatchSize: 2048,
});

const sdk = startNodeSdk({ ...stockOptions, spanProcessors: [batches] });

process.once('beforeExit', () => sdk.shutdown());
