import { OTLPLogExporter } from '@opentelemetry/exporter-logs-otlp-proto';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import { BatchLogRecordProcessor } from '@opentelemetry/sdk-logs';
import { startNodeSdk } from '@opentelemetry/sdk-node';
import { BatchSpanProcessor } from '@opentelemetry/sdk-trace';
import { stockOptions } from '../stock-options.js';
import { rewriteLogs, rewriteSpans } from './rewrite.js';

/** Hides the fields that customers fill in, whatever they hold, and the values in a query string. */
function redact(text: string): string {
  return text
    .replace(/(?<="reference":")[^"]*/g, '[REDACTED]')
    .replace(/(?<=(?:^|[?&])\w+=)[^&\s]+/g, '[REDACTED]');
}

const spans = new BatchSpanProcessor({ exporter: new OTLPTraceExporter() });
const logs = new BatchLogRecordProcessor({ exporter: new OTLPLogExporter() });

const sdk = startNodeSdk({
  ...stockOptions,
  spanProcessors: [rewriteSpans(redact), spans],
  logRecordProcessors: [rewriteLogs(redact), logs],
});

process.once('beforeExit', () => sdk.shutdown());
