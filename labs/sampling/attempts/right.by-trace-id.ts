import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import { startNodeSdk } from '@opentelemetry/sdk-node';
import { BatchSpanProcessor, type ReadableSpan } from '@opentelemetry/sdk-trace';
import { stockOptions } from '../stock-options.js';
import { TailSampler } from './tail-sampler.js';

function isWorthKeeping(trace: ReadableSpan[]): boolean {
  return trace.some((span) => {
    const ms = span.duration[0] * 1000 + span.duration[1] / 1e6;
    const status = Number(span.attributes['http.response.status_code']);
    // One id in sixteen ends in 0, and every service that does this keeps the same traces.
    return status >= 500 || ms >= 900 || span.spanContext().traceId.endsWith('0');
  });
}

const batches = new BatchSpanProcessor({ exporter: new OTLPTraceExporter(), maxQueueSize: 8192 });
const sdk = startNodeSdk({ ...stockOptions, spanProcessors: [new TailSampler(isWorthKeeping, batches)] });

process.once('beforeExit', () => sdk.shutdown());
