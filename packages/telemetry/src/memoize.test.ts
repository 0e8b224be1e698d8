import { expect, test } from 'vitest';
import { memoizeByAll } from './memoize.js';

test('a result is shared only by calls whose arguments are all the same', () => {
  const pair = memoizeByAll((a: unknown, b: unknown) => [a, b], 10);
  expect(pair('GET', 200)).toBe(pair('GET', 200));
  expect([pair('GET', '200'), pair(undefined, 'GET'), pair('GET', undefined)]).toEqual([
    ['GET', '200'],
    [undefined, 'GET'],
    ['GET', undefined],
  ]);
});

test('it forgets when it is full', () => {
  const boxed = memoizeByAll((n: number) => ({ n }), 3);
  const first = boxed(0);
  for (const n of [1, 2, 3]) boxed(n);
  expect(boxed(0)).not.toBe(first);
});
