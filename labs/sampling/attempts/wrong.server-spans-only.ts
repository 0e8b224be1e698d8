// Fails: A kept trace shows what happened inside its request
// Needs no buffer, because it throws away every span but the request's own.
import { SpanKind, SpanStatusCode } from '@opentelemetry/api';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import { startNodeSdk } from '@opentelemetry/sdk-node';
import { BatchSpanProcessor, type ReadableSpan } from '@opentelemetry/sdk-trace';
import { stockOptions } from '../stock-options.js';

class Requests extends BatchSpanProcessor {
  override onEnd(span: ReadableSpan): void {
    const isRare = span.status.code === SpanStatusCode.ERROR || span.duration[0] >= 1;
    if (span.kind === SpanKind.SERVER && (isRare || Math.random() < 0.1)) super.onEnd(span);
  }
}

const requests = new Requests({ exporter: new OTLPTraceExporter() });
const sdk = startNodeSdk({ ...stockOptions, spanProcessors: [requests] });

process.once('beforeExit', () => sdk.shutdown());
