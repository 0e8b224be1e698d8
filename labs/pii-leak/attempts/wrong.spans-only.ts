// Fails: No planted value is exported
// The trace looks clean, and the log lines still carry everything.
import { OTLPLogExporter } from '@opentelemetry/exporter-logs-otlp-proto';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import { BatchLogRecordProcessor } from '@opentelemetry/sdk-logs';
import { startNodeSdk } from '@opentelemetry/sdk-node';
import { BatchSpanProcessor } from '@opentelemetry/sdk-trace';
import { stockOptions } from '../stock-options.js';
import { rewriteSpans } from './rewrite.js';

const EMAIL = /[\w.+-]{1,64}(@|%40)[\w-]{1,63}(\.[\w-]{1,63})+/g;
const CARD = /\b\d([ -]?\d){12,18}\b/g;
const TOKEN = /(?<=token=)[^&\s]+/g;

function redact(text: string): string {
  return text.replace(EMAIL, '[REDACTED]').replace(CARD, '[REDACTED]').replace(TOKEN, '[REDACTED]');
}

const spans = new BatchSpanProcessor({ exporter: new OTLPTraceExporter() });
const logs = new BatchLogRecordProcessor({ exporter: new OTLPLogExporter() });

const sdk = startNodeSdk({
  ...stockOptions,
  spanProcessors: [rewriteSpans(redact), spans],
  logRecordProcessors: [logs],
});

process.once('beforeExit', () => sdk.shutdown());
