// Fails: Every trace that is kept is whole
// Decides for each span, and not for each trace.
import { SpanStatusCode } from '@opentelemetry/api';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import { startNodeSdk } from '@opentelemetry/sdk-node';
import { BatchSpanProcessor, type ReadableSpan } from '@opentelemetry/sdk-trace';
import { stockOptions } from '../stock-options.js';

// Traces cost money, so spend it on those that somebody will look for.
function isWorthKeeping(trace: ReadableSpan[]): boolean {
  const failed = trace.some(({ status }) => status.code === SpanStatusCode.ERROR);
  const slow = trace.some(({ duration: [seconds] }) => seconds >= 1);
  return failed || slow || Math.random() < 0.1;
}

class Sampling extends BatchSpanProcessor {
  override onEnd(span: ReadableSpan): void {
    if (isWorthKeeping([span])) super.onEnd(span);
  }
}

const batches = new Sampling({ exporter: new OTLPTraceExporter(), maxQueueSize: 8192 });
const sdk = startNodeSdk({ ...stockOptions, spanProcessors: [batches] });

process.once('beforeExit', () => sdk.shutdown());
