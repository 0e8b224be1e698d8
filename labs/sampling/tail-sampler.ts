import type { ReadableSpan, Span, SpanProcessor } from '@opentelemetry/sdk-trace';

const MAX_OPEN_TRACES = 10_000;

/**
 * Holds a trace's spans until the last has ended, then passes on all of them or none.
 * It sees one process only: for traces that cross services, the collector has to decide.
 */
export class TailSampler implements SpanProcessor {
  private readonly traces = new Map<string, { open: number; ended: ReadableSpan[] }>();

  constructor(
    private readonly keep: (trace: ReadableSpan[]) => boolean,
    private readonly next: SpanProcessor,
  ) {}

  onStart(span: Span): void {
    const { traceId } = span.spanContext();
    const trace = this.traces.get(traceId);
    if (trace) trace.open++;
    else if (this.traces.size < MAX_OPEN_TRACES) this.traces.set(traceId, { open: 1, ended: [] });
  }

  onEnd(span: ReadableSpan): void {
    const { traceId } = span.spanContext();
    const trace = this.traces.get(traceId);
    // There was no room to hold it. Keeping too much is the safer mistake.
    if (!trace) return this.next.onEnd(span);
    trace.ended.push(span);
    if (--trace.open > 0) return;
    this.traces.delete(traceId);
    if (this.keep(trace.ended)) for (const ended of trace.ended) this.next.onEnd(ended);
  }

  forceFlush(): Promise<void> {
    return this.next.forceFlush();
  }

  shutdown(): Promise<void> {
    return this.next.shutdown();
  }
}
