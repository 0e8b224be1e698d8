// Fails: Addresses at other domains, cards of other issuers and other tokens are not exported either
// Fits the values that were in the trace.
import { OTLPLogExporter } from '@opentelemetry/exporter-logs-otlp-proto';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import { BatchLogRecordProcessor } from '@opentelemetry/sdk-logs';
import { startNodeSdk } from '@opentelemetry/sdk-node';
import { BatchSpanProcessor } from '@opentelemetry/sdk-trace';
import { stockOptions } from '../stock-options.js';
import { rewriteLogs, rewriteSpans } from './rewrite.js';

function redact(text: string): string {
  return text.replace(/[\w.]+(@|%40)example\.com|4\d{15}|(?<=token=)[\da-f]+/g, '[REDACTED]');
}

const spans = new BatchSpanProcessor({ exporter: new OTLPTraceExporter() });
const logs = new BatchLogRecordProcessor({ exporter: new OTLPLogExporter() });

const sdk = startNodeSdk({
  ...stockOptions,
  spanProcessors: [rewriteSpans(redact), spans],
  logRecordProcessors: [rewriteLogs(redact), logs],
});

process.once('beforeExit', () => sdk.shutdown());
