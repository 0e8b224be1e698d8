// Fails: When a step throws, its span ends and is marked as failed
// A span that never ends is never exported.
import { type Span, trace } from '@opentelemetry/api';
import { compress, encrypt, type Export, loadItems, toCsv } from './export-steps.js';

const tracer = trace.getTracer('export');

function step<T>(name: string, work: (span: Span) => T | Promise<T>): Promise<T> {
  return tracer.startActiveSpan(name, async (span) => {
    const result = await work(span);
    span.end();
    return result;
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
