import { expect, test } from 'vitest';
import type { Span } from '../model.js';
import { buildTree } from './tree.js';

const span = (spanId: string, parentSpanId: string, startMs: number) =>
  ({ spanId, parentSpanId, startMs, durationMs: 10 }) as Span;

test('a cycle is cut above its earliest span, and children are in order of start, however the spans arrive', () => {
  const spans = [span('a', 'c', 1), span('b', 'a', 2), span('c', 'b', 4), span('early leaf', 'b', 0)];
  const rotations = spans.map((_, first) => [...spans.slice(first), ...spans.slice(0, first)]);
  for (const order of [...rotations, ...rotations.map((rotation) => rotation.toReversed())]) {
    const { nodes, startMs, durationMs } = buildTree(order);
    expect(nodes.map((node) => `${node.depth} ${node.span.spanId}`)).toEqual([
      '0 a',
      '1 b',
      '2 early leaf',
      '2 c',
    ]);
    expect([startMs, durationMs]).toEqual([0, 14]);
  }
});
