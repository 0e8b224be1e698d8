// Fails: A trace leaves memory once it is kept or dropped
// A buffer of its own, from which only the kept traces are ever deleted.
import { SpanStatusCode } from '@opentelemetry/api';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import { startNodeSdk } from '@opentelemetry/sdk-node';
import { BatchSpanProcessor, type ReadableSpan } from '@opentelemetry/sdk-trace';
import { stockOptions } from '../stock-options.js';

const traces = new Map<string, ReadableSpan[]>();

class Tail extends BatchSpanProcessor {
  override onEnd(span: ReadableSpan): void {
    const { traceId } = span.spanContext();
    const trace = [...(traces.get(traceId) ?? []), span];
    traces.set(traceId, trace);
    if (span.parentSpanContext && !span.parentSpanContext.isRemote) return;

    const isRare = span.status.code === SpanStatusCode.ERROR || span.duration[0] >= 1;
    if (!isRare && Math.random() >= 0.1) return;
    for (const ended of trace) super.onEnd(ended);
    traces.delete(traceId);
  }
}

const tail = new Tail({ exporter: new OTLPTraceExporter(), maxQueueSize: 8192 });
const sdk = startNodeSdk({ ...stockOptions, spanProcessors: [tail] });

process.once('beforeExit', () => sdk.shutdown());
