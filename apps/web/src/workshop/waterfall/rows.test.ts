import { buildTree, type Span } from '@spanlab/doctor/trace';
import { expect, test } from 'vitest';
import { revealed, toggled, UNTOUCHED, visibleRows, type Disclosure } from './rows';

const span = (spanId: string, name: string, startMs: number, parentSpanId?: string) =>
  ({
    spanId,
    name,
    startMs,
    parentSpanId,
    durationMs: 1,
    service: 'shop',
    status: 'unset',
    attributes: {},
  }) as Span;
const five = [0, 1, 2, 3, 4];

// Five players, each with five queries, and one span after them.
const { roots, nodes } = buildTree([
  span('root', 'rank', 0),
  ...five.map((player) => span(`p${player}`, 'player', 1 + player, 'root')),
  ...five.flatMap((player) =>
    five.map((query) => span(`p${player}q${query}`, 'query', 10 + query, `p${player}`)),
  ),
  span('last', 'reply', 20, 'root'),
]);

const outline = (disclosure: Disclosure) =>
  visibleRows(roots, disclosure).map(({ level, key }) => ' '.repeat(level) + key);

test('a closed fold hides its repeats and all below them', () => {
  expect(outline(UNTOUCHED)).toEqual(['root', ' fold-p0', ' last']);
});

test('revealing a span opens the folds above it, and leaves their neighbours closed', () => {
  const target = nodes.find(({ span }) => span.spanId === 'p3q2')!;
  const collapsed = toggled(UNTOUCHED, visibleRows(roots, UNTOUCHED)[0]!);
  expect(outline(collapsed)).toEqual(['root']);
  const player = (index: number) => [`  p${index}`, `   fold-p${index}q0`];
  expect(outline(revealed(collapsed, target))).toEqual([
    'root',
    ' fold-p0',
    ...[0, 1, 2, 3].flatMap(player),
    ...five.map((query) => `    p3q${query}`),
    ...player(4),
    ' last',
  ]);
});
