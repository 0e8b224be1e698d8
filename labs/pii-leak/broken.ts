import { OTLPLogExporter } from '@opentelemetry/exporter-logs-otlp-proto';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import { BatchLogRecordProcessor } from '@opentelemetry/sdk-logs';
import { startNodeSdk } from '@opentelemetry/sdk-node';
import { BatchSpanProcessor } from '@opentelemetry/sdk-trace';
import { stockOptions } from '../stock-options.js';

const spans = new BatchSpanProcessor({ exporter: new OTLPTraceExporter() });
const logs = new BatchLogRecordProcessor({ exporter: new OTLPLogExporter() });

const sdk = startNodeSdk({
  ...stockOptions,
  spanProcessors: [spans],
  logRecordProcessors: [logs],
});

process.once('beforeExit', () => sdk.shutdown());
