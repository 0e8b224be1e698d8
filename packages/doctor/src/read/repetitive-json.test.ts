import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { sourceOf } from './byte-source.js';
import { CutOff, parseRepetitiveJson } from './repetitive-json.js';

const parse = (source: string, windowBytes = 2 ** 16) => [
  ...parseRepetitiveJson(sourceOf(Buffer.from(source)), undefined, windowBytes),
];
const settings = { seed: 7, numRuns: 400 };

// Few names and values, so that pieces recur, follow one another and begin alike.
const word = fc.constantFrom('key', 'keys', 'value', 'Aa', 'BB', 'a"}', 'a\\', 'größe', '', 'id', 'ids');
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(word, fc.string({ unit: 'binary' }), fc.double(), fc.nat(12), fc.constantFrom(true, null)),
    fc.array(tie('value'), { maxLength: 5 }),
    fc.dictionary(word, tie('value'), { maxKeys: 4 }),
  ),
}));
const source = fc
  .tuple(fc.array(value, { maxLength: 6 }), fc.constantFrom(0, 2, '\t'))
  .map(([values, indent]) => JSON.stringify([values, values, values, 'the end'], null, indent));

test('gives what JSON.parse gives', () => {
  fc.assert(
    fc.property(source, (text) => void expect(parse(text)).toEqual([JSON.parse(text)])),
    settings,
  );
});

test('never accepts damaged JSON, or reads it in another way than JSON.parse', () => {
  const damage = fc.constantFrom(
    '',
    ',',
    ':',
    '"',
    '\\',
    '{',
    '}',
    ']',
    '0',
    '-',
    'e',
    '\n',
    '\0',
    '\f',
    'é',
  );
  let accepted = 0;
  fc.assert(
    fc.property(source, fc.nat(), damage, fc.nat(2), (text, place, added, removed) => {
      const at = 1 + (place % (text.length - 1));
      const damaged = Buffer.from(text.slice(0, at) + added + text.slice(at + removed)).toString();
      let values;
      try {
        values = parse(damaged);
      } catch {
        return;
      }
      accepted++;
      if (values.length === 1) expect(values).toEqual([JSON.parse(damaged)]);
    }),
    { ...settings, numRuns: 3000 },
  );
  expect(accepted).toBeGreaterThan(100);
});

test('a pair that recurs is one object, in any number of documents', () => {
  const line = '{"attributes":[{"key":"a","value":{"intValue":1}}]}';
  const [first, second] = parse(`${line}\r\n${line}\n`) as any[];
  expect(second.attributes[0]).toBe(first.attributes[0]);
});

test.for(['{"__proto__":{"polluted":1}}', '['.repeat(100_000), '{"key":"open', ''])(
  'refuses odd input %#, and so leaves it to JSON.parse',
  (text) => void expect(() => parse(text)).toThrow(SyntaxError),
);

test('gives the same through a window of any size, or refuses', () => {
  let moved = 0;
  fc.assert(
    fc.property(source, fc.integer({ min: 8, max: 800 }), (text, windowBytes) => {
      let values;
      try {
        values = parse(`${text}\n${text}`, windowBytes);
      } catch (error) {
        return void expect(error).not.toBeInstanceOf(CutOff);
      }
      expect(values).toEqual([JSON.parse(text), JSON.parse(text)]);
      if (text.length > windowBytes) moved++;
    }),
    { ...settings, numRuns: 1000 },
  );
  expect(moved).toBeGreaterThan(50);
});

test('tells a cut at any byte from damage', () => {
  const line = '{"a":[{"key":"ü","value":{"intValue":12}},true,"text\\"",-1.5],"b":{}}';
  for (let length = 1; length < line.length; length++)
    expect(() => parse(`${line}\n${line.slice(0, length)}`), String(length)).toThrow(CutOff);
});
