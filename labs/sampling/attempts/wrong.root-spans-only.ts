// Fails: So are failures in a caller's trace
// Looks for a span without a parent, which a request from another service does not have.
import { SpanStatusCode } from '@opentelemetry/api';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import { startNodeSdk } from '@opentelemetry/sdk-node';
import { BatchSpanProcessor, type ReadableSpan } from '@opentelemetry/sdk-trace';
import { stockOptions } from '../stock-options.js';
import { TailSampler } from './tail-sampler.js';

// Traces cost money, so spend it on those that somebody will look for.
function isWorthKeeping(trace: ReadableSpan[]): boolean {
  const root = trace.find((span) => !span.parentSpanContext);
  const failed = root?.status.code === SpanStatusCode.ERROR;
  const slow = trace.some(({ duration: [seconds] }) => seconds >= 1);
  return failed || slow || Math.random() < 0.1;
}

const batches = new BatchSpanProcessor({ exporter: new OTLPTraceExporter(), maxQueueSize: 8192 });
const sdk = startNodeSdk({ ...stockOptions, spanProcessors: [new TailSampler(isWorthKeeping, batches)] });

process.once('beforeExit', () => sdk.shutdown());
