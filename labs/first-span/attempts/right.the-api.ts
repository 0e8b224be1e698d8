// With the OpenTelemetry API alone, and one more span around the four.
import { type Span, SpanStatusCode, trace } from '@opentelemetry/api';
import { compress, encrypt, type Export, loadItems, toCsv } from './export-steps.js';

const tracer = trace.getTracer('export');

function step<T>(name: string, work: (span: Span) => T | Promise<T>): Promise<T> {
  return tracer.startActiveSpan(name, async (span) => {
    try {
      return await work(span);
    } catch (error) {
      span.recordException(error as Error);
      span.setStatus({ code: SpanStatusCode.ERROR });
      throw error;
    } finally {
      span.end();
    }
  });
}

export const exportItems: Export = (playerId, locale) =>
  step('export', async (span) => {
    const items = await step('load', () => loadItems(playerId));
    span.setAttribute('item.count', items.length);
    const csv = await step('format', () => toCsv(items, locale));
    const packed = await step('gzip', () => compress(csv));
    return step('encrypt', () => encrypt(packed));
  });
