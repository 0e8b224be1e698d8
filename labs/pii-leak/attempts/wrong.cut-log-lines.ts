// Fails: Each failure's log line still says why
// Leaks nothing, and leaves support with nothing to read.
import { OTLPLogExporter } from '@opentelemetry/exporter-logs-otlp-proto';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import { BatchLogRecordProcessor } from '@opentelemetry/sdk-logs';
import { startNodeSdk } from '@opentelemetry/sdk-node';
import { BatchSpanProcessor } from '@opentelemetry/sdk-trace';
import { stockOptions } from '../stock-options.js';
import { rewriteLogs, rewriteSpans } from './rewrite.js';

const EMAIL = /[\w.+-]{1,64}(@|%40)[\w-]{1,63}(\.[\w-]{1,63})+/g;
const CARD = /\b\d([ -]?\d){12,18}\b/g;
const TOKEN = /(?<=token=)[^&\s]+/g;

function redact(text: string): string {
  return text.replace(EMAIL, '[REDACTED]').replace(CARD, '[REDACTED]').replace(TOKEN, '[REDACTED]');
}

function amountOnly(text: string): string {
  return /"amountCents":\d+/.exec(text)?.[0] ?? '[REDACTED]';
}

const spans = new BatchSpanProcessor({ exporter: new OTLPTraceExporter() });
const logs = new BatchLogRecordProcessor({ exporter: new OTLPLogExporter() });

const sdk = startNodeSdk({
  ...stockOptions,
  spanProcessors: [rewriteSpans(redact), spans],
  logRecordProcessors: [rewriteLogs(amountOnly), logs],
});

process.once('beforeExit', () => sdk.shutdown());
