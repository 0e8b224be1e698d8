import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import { startNodeSdk } from '@opentelemetry/sdk-node';
import { BatchSpanProcessor } from '@opentelemetry/sdk-trace';
import { stockOptions } from '../stock-options.js';

const batches = new BatchSpanProcessor({
  exporter: new OTLPTraceExporter(),
  // Small, to keep memory low.
  maxQueueSize: 100,
  maxExportBatchSize: 100,
});

startNodeSdk({ ...stockOptions, spanProcessors: [batches] });
