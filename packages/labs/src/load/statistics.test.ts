import { expect, test } from 'vitest';
import { median, percent, percentile } from './statistics.js';

test('the median is the middle value, or the mean of the middle two', () => {
  expect([[7], [9, 1], [5, 100, 1], [4, 1, 3, 2]].map(median)).toEqual([7, 5, 5, 2.5]);
});

test('a percentile is a value that was measured', () => {
  const values = Array.from({ length: 200 }, (_, index) => 200 - index);
  expect([50, 99, 100].map((rank) => percentile(values, rank))).toEqual([100, 198, 200]);
});

test('a share of nothing is 0', () => {
  expect(percent(0, 0)).toBe(0);
});
