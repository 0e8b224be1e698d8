import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createRedactor } from './redactor.js';

const { text, value } = createRedactor();
const SEEDED = { seed: 4, numRuns: 500 };

const digits = (length: number) =>
  fc.string({ unit: fc.constantFrom(...'0123456789'), minLength: length, maxLength: length });

function withCheckDigit(body: string): string {
  const doubled = [...body].reverse().map((digit, at) => Number(digit) * (at % 2 === 0 ? 2 : 1));
  return body + ((10 - ([...doubled.join('')].reduce((sum, digit) => sum + Number(digit), 0) % 10)) % 10);
}

const cardDigits = fc
  .oneof(
    digits(14).map((rest) => `4${rest}`),
    digits(13).map((rest) => `55${rest}`),
    digits(12).map((rest) => `37${rest}`),
    digits(11).map((rest) => `6011${rest}`),
  )
  .map(withCheckDigit);
const card = fc
  .tuple(cardDigits, fc.constantFrom('', ' ', '-'))
  .map(([number, gap]) =>
    /^(.{4})(.{6})(.{5})$|^(.{4})(.{4})(.{4})(.{4})$/.exec(number)!.slice(1).filter(Boolean).join(gap),
  );
const email = fc.stringMatching(/^[a-zé][a-z0-9._+-]{0,20}@[a-z]{1,12}(\.[a-z]{2,6}){1,2}$/);
const ssn = fc.stringMatching(/^[1-5]\d{2}-\d{2}-\d{4}$/);
const phone = fc.oneof(
  fc.stringMatching(/^\+[1-9]\d{9,13}$/),
  fc.stringMatching(/^\+44 \d{2} \d{4} \d{4}$/),
  fc.stringMatching(/^\([2-9]\d{2}\) \d{3}-\d{4}$/),
  fc.stringMatching(/^[2-9]\d{2}-\d{3}-\d{4}$/),
);
const sensitive = fc.oneof(card, email, ssn, phone);
const surroundings = fc.constantFrom(
  ['', ''],
  ['paid with ', ' today'],
  ['{"note":"', '"}'],
  ['/users/', '/orders'],
  ['(', ').'],
);

describe('properties', () => {
  test('a sensitive value is hidden, and what surrounds it is kept', () => {
    const property = fc.property(sensitive, surroundings, (secret, [before, after]) => {
      expect(text(before + secret + after)).toBe(`${before}[REDACTED]${after}`);
    });
    fc.assert(property, SEEDED);
  });

  test('it is hidden in a URL too, percent-encoded', () => {
    const property = fc.property(sensitive, (secret) => {
      expect(text(`/find?q=${encodeURIComponent(secret)}&page=2`)).toBe('/find?q=[REDACTED]&page=2');
    });
    fc.assert(property, SEEDED);
  });

  test('any value of a secret key is hidden, in a query, in JSON and in an object', () => {
    const key = fc.constantFrom(
      'password',
      'access_token',
      'apiKey',
      'X-API-Key',
      'client_secret',
      'cardNumber',
    );
    const property = fc.property(key, fc.string({ minLength: 6 }), (key, secret) => {
      expect(text(`?a=1&${new URLSearchParams({ [key]: secret })}&b=2`)).toBe(`?a=1&${key}=[REDACTED]&b=2`);
      expect(text(JSON.stringify({ [key]: secret, b: 2 }))).toBe(`{"${key}":"[REDACTED]","b":2}`);
      expect(value('body', { users: [{ [key]: secret }] })).toEqual({ users: [{ [key]: '[REDACTED]' }] });
    });
    fc.assert(property, SEEDED);
  });

  test('ordinary ids, timestamps, prices and addresses survive', () => {
    const date = fc.date({ min: new Date('2002-01-01'), max: new Date('2039-01-01'), noInvalidDate: true });
    const ordinary = fc.oneof(
      fc.uuid(),
      fc.ulid(),
      fc.stringMatching(/^[\da-f]{24}$/),
      fc.stringMatching(/^00-[\da-f]{32}-\d{16}-01$/),
      fc.ipV4(),
      fc.nat().map(String),
      fc.nat().map((cents) => `$${(cents / 100).toFixed(2)}`),
      fc.double({ min: 0, max: 1000, noNaN: true }).map(String),
      date.chain((at) =>
        fc.constantFrom(at.toISOString(), at.toString(), `${+at}`, `${+at}000`, `${+at}000000`),
      ),
    );
    const property = fc.property(ordinary, surroundings, (plain, [before, after]) => {
      expect(text(before + plain + after)).toBe(before + plain + after);
    });
    fc.assert(property, { ...SEEDED, numRuns: 3000 });
  });

  test('a number that fails Luhn is not a card', () => {
    const property = fc.property(cardDigits, fc.integer({ min: 1, max: 9 }), (number, shift) => {
      const wrong = number.slice(0, -1) + ((Number(number.at(-1)) + shift) % 10);
      expect(text(wrong)).toBe(wrong);
    });
    fc.assert(property, SEEDED);
  });

  test('a cut never leaves part of a sensitive value', () => {
    const short = createRedactor({ maxLength: 200 });
    const property = fc.property(sensitive, fc.integer({ min: 150, max: 200 }), (secret, at) => {
      const cut = short.text(`${'~ '.repeat(100).slice(0, at - 1)} ${secret} ${'~ '.repeat(100)}`);
      expect(cut).toMatch(/^[~ ]+(\[REDACTED\])?[~ ]*…\[cut\]$/);
    });
    fc.assert(property, SEEDED);
  });

  test('any JSON value is taken without a throw and left unchanged', () => {
    const property = fc.property(fc.jsonValue({ stringUnit: 'binary' }), (input) => {
      const before = JSON.stringify(input);
      value('', input);
      expect(JSON.stringify(input)).toBe(before);
    });
    fc.assert(property, SEEDED);
  });
});

test.each([
  ['postgres://shop:p@ss@db:5432/shop', 'postgres://[REDACTED]@db:5432/shop'],
  ['Authorization: Basic dXNlcjpwYXNz\nHost: shop', 'Authorization: [REDACTED]\nHost: shop'],
  ['cookie: a=1; b=2', 'cookie: [REDACTED]'],
  ['sent Bearer abc.def-12345 twice', 'sent Bearer [REDACTED] twice'],
  ['jwt eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOjF9.c2ln expired', 'jwt [REDACTED] expired'],
  ["{ password: 'two words', id: 7 }", "{ password: '[REDACTED]', id: 7 }"],
  ['{\\"token\\":\\"abc\\",\\"id\\":7}', '{\\"token\\":\\"[REDACTED]\\",\\"id\\":7}'],
  ['code=4f2a&state=x&user%5Bpassword%5D=y', 'code=[REDACTED]&state=x&user%5Bpassword%5D=[REDACTED]'],
  ['next=%2Freset%3Ftoken%3Dabc%26a%3D1&b=2', 'next=%2Freset%3Ftoken%3D[REDACTED]%26a%3D1&b=2'],
  ['in 2026 4111 1111 1111 1111 12 29', 'in 2026 [REDACTED] 12 29'],
  ['card-4111111111111111', 'card-[REDACTED]'],
])('hides the secret in %j', (input, output) => {
  expect(text(input)).toBe(output);
});

test.each([
  'at sign (/app/node_modules/.pnpm/@nestjs+core@12.7.0/node_modules/@nestjs/core/token.js:12:5)',
  'GET /reset/:token',
  'exited with code=1',
  'UPDATE users SET password = $1 WHERE token = ?',
  '{"token":"?"}',
  'logo@2x.png',
])('leaves %j alone', (input) => {
  expect(text(input)).toBe(input);
});

test('keys are judged by their words', () => {
  const hidden = (key: string) => value(key, 'plain') === '[REDACTED]';
  expect(
    ['http.request.header.set-cookie', 'PGPASSWORD', 'user.phoneNumber', 'password_hash'].filter(
      (key) => !hidden(key),
    ),
  ).toEqual([]);
  expect(
    ['gen_ai.usage.input_tokens', 'token.type', 'author', 'cache.key', 'session.id'].filter(hidden),
  ).toEqual([]);
  expect([value('card', 4111111111111111), value('at', 1797865052820), value('has_password', true)]).toEqual([
    '[REDACTED]',
    1797865052820,
    true,
  ]);
});

test('keys, patterns and allowed names can be added', () => {
  const own = createRedactor({ keys: ['dateOfBirth'], patterns: [/EMP-\d+/], allow: ['support.email'] });
  expect(
    own.value('', {
      user: { date_of_birth: '1990' },
      note: 'EMP-1 EMP-2',
      support: { email: 'help@shop.test' },
    }),
  ).toEqual({
    user: { date_of_birth: '[REDACTED]' },
    note: '[REDACTED] [REDACTED]',
    support: { email: 'help@shop.test' },
  });
});

// A quadratic pattern would take hours over a million characters, so ending at all is the evidence.
test.each([
  'a',
  '1',
  '1 ',
  'a@',
  'a.',
  '%40',
  '%3D',
  'a=',
  'token=[',
  'token:"\\',
  '://',
  'eyJ',
  '+1(',
  'Bearer ',
])('gets through a million characters of %j', (unit) => {
  const input = `@ 1234 ${unit.repeat(1_000_000 / unit.length)}`;
  expect(createRedactor({ maxLength: Infinity }).text(input)).toMatch(/^@ 1234 /);
});
