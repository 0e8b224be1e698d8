import { expect, it } from 'vitest';
import { growthOf } from './memory.js';

const run = (megabytesAt: (step: number) => number) =>
  growthOf(
    'app',
    Array.from({ length: 120 }, (_, step) => megabytesAt(step)),
  );

it('calls a warm-up followed by a sawtooth flat', () => {
  expect(run((step) => Math.min(100 + 3 * step, 220) + (step % 8) * 10)).toMatchObject({
    flat: true,
    peak: 290,
  });
});

it('calls steady growth a leak', () => {
  expect(run((step) => 150 + step / 2).flat).toBe(false);
});
