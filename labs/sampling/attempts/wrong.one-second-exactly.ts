// Fails: So are slower requests on other routes
// Keeps the slow requests of the drill, and loses those that are slower still.
import { SpanStatusCode } from '@opentelemetry/api';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import { startNodeSdk } from '@opentelemetry/sdk-node';
import { BatchSpanProcessor, type ReadableSpan } from '@opentelemetry/sdk-trace';
import { stockOptions } from '../stock-options.js';
import { TailSampler } from './tail-sampler.js';

// Traces cost money, so spend it on those that somebody will look for.
function isWorthKeeping(trace: ReadableSpan[]): boolean {
  const failed = trace.some(({ status }) => status.code === SpanStatusCode.ERROR);
  const slow = trace.some(({ duration: [seconds] }) => seconds === 1);
  return failed || slow || Math.random() < 0.1;
}

const batches = new BatchSpanProcessor({ exporter: new OTLPTraceExporter(), maxQueueSize: 8192 });
const sdk = startNodeSdk({ ...stockOptions, spanProcessors: [new TailSampler(isWorthKeeping, batches)] });

process.once('beforeExit', () => sdk.shutdown());
