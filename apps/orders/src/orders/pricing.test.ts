import { expect, test } from 'vitest';
import { priceOf } from './pricing.js';

test.each([
  [250, undefined, { priceCents: 250, taxCents: 20, totalCents: 270 }],
  [106, undefined, { priceCents: 106, taxCents: 8, totalCents: 114 }],
  [107, undefined, { priceCents: 107, taxCents: 9, totalCents: 116 }],
  [600, 'WELCOME' as const, { priceCents: 100, taxCents: 8, totalCents: 108 }],
])('%i cents with coupon %s is taxed at 8%% to the nearest cent', (listCents, coupon, expected) => {
  expect(priceOf(listCents, coupon)).toEqual(expected);
});
