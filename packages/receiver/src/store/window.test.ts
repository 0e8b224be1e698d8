import { randomBytes } from 'node:crypto';
import type { Span } from '@spanlab/doctor';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { TraceWindow } from './window.js';

const span = (fields: Partial<Span> = {}): Span => ({
  traceId: randomBytes(16).toString('hex'),
  spanId: randomBytes(8).toString('hex'),
  name: 'work',
  kind: 'internal',
  service: 'shop',
  startMs: 1_700_000_000_000,
  durationMs: 5,
  status: 'unset',
  attributes: {},
  events: [],
  links: [],
  scope: 'test',
  resource: { 'host.name': 'test' },
  ...fields,
});

const CAPACITY = 1024 * 1024;

const upload = fc.record({
  host: fc.nat(2000),
  spans: fc.array(fc.record({ trace: fc.nat(150), size: fc.oneof(fc.nat(200), fc.nat(60_000)) }), {
    maxLength: 12,
  }),
});

test('however often the ring wraps, what it holds reads back intact and every span is accounted for', () => {
  let evicted = 0;
  fc.assert(
    fc.property(
      fc.array(upload, { minLength: 40, maxLength: 60 }),
      fc.integer({ min: 1, max: 200 }),
      (uploads, max) => {
        const window = new TraceWindow(CAPACITY, max);
        const sent = new Map();
        for (const { host, spans } of uploads) {
          const resource = { 'host.name': 'h'.repeat(host) };
          const batch = spans.map(({ trace, size }) =>
            span({ traceId: `t${trace}`, name: 'é'.repeat(size), resource }),
          );
          for (const one of batch) sent.set(one.spanId, one);
          window.add('spans', batch);
        }

        const held = window.read('spans', [...window.newestFirst()]);
        for (const one of held) expect(one).toEqual(sent.get(one.spanId));
        expect(held).toHaveLength(window.stored.spans);
        expect(window.stored.spans + window.evicted.spans + window.dropped.spans).toBe(sent.size);
        expect(window.stored.bytes).toBeLessThanOrEqual(CAPACITY);
        evicted += window.evicted.spans;
      },
    ),
    { seed: 1, numRuns: 20 },
  );
  expect(evicted).toBeGreaterThan(1000);
});

test('an endless trace is cut at its share, and leaves the others alone', () => {
  const window = new TraceWindow(CAPACITY, 100);
  const bystander = span();
  window.add('spans', [bystander]);

  for (let n = 0; n < 100; n++) window.add('spans', [span({ traceId: 'endless', name: 'x'.repeat(50_000) })]);

  expect(window.get('endless')?.summary()).toMatchObject({ spanCount: 5, partial: true });
  expect(window.dropped.spans).toBe(95);
  expect(window.get(bystander.traceId)).toBeDefined();
});
