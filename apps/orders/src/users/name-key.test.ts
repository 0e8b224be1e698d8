import { expect, test } from 'vitest';
import { nameKey } from './name-key.js';

test.each([
  ['case', 'Amber-BADGER', 'amber-badger'],
  ['a capital that has two small letters', 'STRAẞE', 'strasse'],
  ['a final sigma', 'ΟΔΟΣ', 'οδοσ'],
  ['a combining accent', 'cafe\u0301', 'caf\u00e9'],
  ['a joiner between a letter and its accent', 'cafe\u034f\u0301', 'caf\u00e9'],
  ['full-width and mathematical letters', 'ａ𝐁ｃ', 'abc'],
  ['a ligature', 'ﬁsh', 'fish'],
  ['zero-width characters and a soft hyphen', 'a\u200bb\u00adc\ufe0f\u{e0041}', 'abc'],
  ['a Hangul filler', 'abc\u3164', 'abc'],
  ['other spaces', 'a\u00a0 b\u2800', 'a b'],
])('names that differ by %s share a key', (_how, one, other) => {
  expect(nameKey(one)).toBe(nameKey(other));
});

test('names that a reader can tell apart keep their own keys', () => {
  const names = ['cafe', 'café', 'cafè', 'ca fe', 'ca-fe', '咖啡馆', '咖啡店', '🦡🦡', '🦦🦦'];
  expect(new Set(names.map(nameKey)).size).toBe(names.length);
});
