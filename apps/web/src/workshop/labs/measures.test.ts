import { expect, test } from 'vitest';
import { differenceOf } from './measures';

test.each([
  [1500, 12, { unit: 'ms', better: 'lower' }, '125× faster', true],
  [100, 250, { unit: 'ms', better: 'lower' }, '2.5× slower', false],
  [1001, 1, { better: 'lower' }, '1,001× fewer', true],
  [16, 120, { unit: 'rps', better: 'higher' }, '7.5× more', true],
  [7, 0, { better: 'lower' }, '7 fewer', true],
  [104, 100, { unit: 'ms', better: 'lower' }, '4 ms faster', true],
  [12, 100, { unit: '%', better: 'higher' }, '12% → 100%', true],
  [3, 2, { better: 'lower' }, '1 fewer', true],
] as const)('from %d to %d in %j reads "%s"', (broken, fixed, info, text, improved) => {
  expect(differenceOf(broken, fixed, { label: '', ...info })).toEqual({ text, improved });
});

test('equal figures, and those that only give scale, have no difference', () => {
  expect(differenceOf(3, 3, { label: '', better: 'lower' })).toBeUndefined();
  expect(differenceOf(3, 30, { label: '' })).toBeUndefined();
});
