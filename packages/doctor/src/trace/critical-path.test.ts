import { expect, test } from 'vitest';
import { EPOCH, request, type Sketch, trace, work } from '../../test/traces.js';
import { buildTree, criticalPath } from './index.js';

function path(root: Sketch) {
  const spans = trace(root);
  const nameOf = (id: string) => spans.find((span) => span.spanId === id)?.name;
  return criticalPath(buildTree(spans).roots[0]!).map(
    ({ spanId, startMs, durationMs }) => `${nameOf(spanId)} ${startMs - EPOCH}+${durationMs}`,
  );
}

test('follows whichever child ends last', () => {
  expect(path(work('root', 0, 100, [work('a', 10, 60), work('hidden', 20, 30), work('b', 50, 90)]))).toEqual([
    'root 0+10',
    'a 10+40',
    'b 50+40',
    'root 90+10',
  ]);
});

test('clips a callee whose clock is off', () => {
  expect(path(work('root', 0, 100, [request(500, [], { name: 'callee', from: 80 })]))).toEqual([
    'root 0+80',
    'callee 80+20',
  ]);
});

test("leaves out a queued job and a browser's page load", () => {
  const others = [
    work('job', 10, 90, [], { kind: 'consumer' }),
    work('load', -20, 300, [], { service: 'browser' }),
  ];
  expect(path(work('root', 0, 100, others))).toEqual(['root 0+100']);
});
