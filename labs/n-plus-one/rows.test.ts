import { expect, test } from 'vitest';
import { sameBoard } from './rows.js';

const board = (...rows: [string, number][]) => ({
  players: rows.map(([username, wealth_index]) => ({ username, items: 1, wealth_index })),
  limit: 3,
  offset: 0,
  hasMore: true,
});
const before = board(['ada', 30], ['bo', 20], ['cy', 10]);
const afterPurchase = board(['cy', 40], ['ada', 30], ['bo', 20]);

test('on a quiet board, only the very same page will do', () => {
  expect(sameBoard(before, before, before)).toBe(true);
  expect(sameBoard({ ...before, hasMore: false }, before, before)).toBe(false);
  expect(sameBoard(undefined, before, before)).toBe(false);
});

test("someone else's purchase during the request makes no difference", () => {
  for (const seen of [before, afterPurchase]) expect(sameBoard(seen, before, afterPurchase)).toBe(true);
});

test('a wrong figure, order or missing row is noticed during a purchase too', () => {
  const wrong = [board(['ada', 31], ['bo', 20]), board(['bo', 20], ['ada', 30]), board(['ada', 30])];
  for (const seen of wrong) expect(sameBoard(seen, before, afterPurchase)).toBe(false);
});
