import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { maskQuery } from './query-values.js';
import { createRedactor } from './redactor.js';

const cases = JSON.parse(readFileSync(new URL('../../test/redaction-cases.json', import.meta.url), 'utf8'));
// The doctor's tests read that table too. It does not look for these rarer forms.
cases.texts.push(
  [
    'Server=db;User Id=ada;Password=hush hush;Database=shop',
    'Server=db;User Id=ada;Password=[REDACTED];Database=shop',
  ],
  [
    'Command failed: curl -u ada:hush http://shop.test',
    'Command failed: curl -u [REDACTED] http://shop.test',
  ],
  ['{"pin":4321,"id":7}', '{"pin":[REDACTED],"id":7}'],
  ['password=`hush hush`', 'password=`[REDACTED]`'],
  [
    '{"headers":{},"query":{"page":"2","code":"hush"}}',
    '{"headers":{},"query":{"page":"2","code":"[REDACTED]"}}',
  ],
);
cases.secretKeys.push('pin_hash', '2fa_code', 'db_pass', 'config.params.key');

const { text, value } = createRedactor();
const HIDDEN = '[REDACTED]';

test.each<any>(cases.queries)('$system: $query loses its values', ({ system, query, masked }) => {
  expect(maskQuery(query, system)).toBe(masked);
  // A span from a worker thread passes twice.
  expect(maskQuery(masked, system).trim()).toBe(masked.trim());
  expect(text(masked)).toBe(masked);
});

test.each<string[]>([...cases.databaseErrors, ...cases.texts])('%j loses its secret', (input, output) => {
  expect(text(input)).toBe(output);
  expect(text(output)).toBe(output);
});

test.each(Object.entries<string[]>(cases.tokens))(
  'a token of %s is hidden wherever it stands',
  (_, parts) => {
    const token = parts.join('');
    for (const place of ['§', 'refused § twice', '/v1/§?a=1', '?t=§&a=1', '{"t":"§"}', 'a%3D§', 'a\\n§']) {
      expect(text(place.replace('§', token))).toBe(place.replace('§', HIDDEN));
    }
  },
);

test.each<string>(cases.harmlessTexts)('%j is left alone', (input) => {
  expect(text(input)).toBe(input);
});

test('a secret key hides a number too, and a measurement keeps its number', () => {
  const hidden = (keys: string[], given: unknown) => keys.filter((key) => value(key, given) === HIDDEN);
  for (const given of [4321, '4321', 4321n, 'hush', [4321]])
    expect(hidden(cases.secretKeys, given)).toEqual(cases.secretKeys);
  for (const given of [5, 0.25, 128_000, '5', [1, 2]])
    expect(hidden(cases.measurementKeys, given)).toEqual([]);
  expect(hidden(['tests.pass', 'gpio.pin', 'password', 'cvv'], 123)).toEqual(['password', 'cvv']);
  expect(hidden(cases.harmlessKeys, 'plain')).toEqual([]);
  expect(hidden(['llm.token.prompt', 'token_limit', 'tokens', 'apiKeys'], 'hush')).toHaveLength(4);
});

test('an object under a secret key keeps its measurements, and nothing else', () => {
  const given = {
    token: { value: 'hush', expires_in: 60 },
    otp: { code: 4321, attempts: 2 },
    secret: { a: 1 },
  };
  expect(value('', given)).toEqual({
    token: { value: HIDDEN, expires_in: 60 },
    otp: { code: HIDDEN, attempts: 2 },
    secret: HIDDEN,
  });
});

test.each<[string, (secret: unknown) => unknown, unknown?]>([
  ['a flat list', (secret) => ['Host', 'shop', 'X-Api-Key', secret]],
  [
    'pairs',
    (secret) => [
      ['host', 'shop'],
      ['set-cookie', secret],
    ],
    ['a=hush'],
  ],
  [
    'name and value',
    (secret) => [
      { name: 'host', value: 'shop' },
      { value: secret, name: 'Cookie' },
    ],
  ],
  [
    "AWS's parameters",
    (secret) => [
      { ParameterKey: 'DbPassword', ParameterValue: secret },
      { Name: 'pin', Value: secret },
    ],
  ],
  ["OTLP's attributes", (secret) => ({ key: 'token', value: secret }), { stringValue: 'hush' }],
  ["a validator's error", (secret) => ({ path: 'password', value: secret, msg: 'too short' })],
  ['a cookie jar', (secret) => [{ name: 'a', value: secret, httpOnly: true }]],
  ['a command line', (secret) => ['node', '--token', secret, '--force']],
  [
    'a multipart form',
    (secret) => ['--a\r\nContent-Disposition: form-data; name="password"\r\n\r\n', secret, null],
  ],
  ['buffers', (secret) => [Buffer.from('x-api-key'), secret], Buffer.from('hush')],
  ['bytes', (secret) => ({ sent: secret }), Buffer.from('{"password":"hush"}').toJSON()],
])('a secret in %s is hidden, and the rest is kept', (_, holding, secret = 'hush') => {
  expect(value('data', holding(secret))).toEqual(holding(HIDDEN));
});

test.each([
  { fields: ['password', 'email'] },
  { steps: ['token', 'user', 'done'] },
  { name: 'token_count', value: 5 },
  { auth: { method: 'oauth' } },
  { query: "select 'a' plan", file: Buffer.from('plain').toJSON() },
])('%j is kept', (given) => {
  expect(value('', given)).toEqual(given);
});

test("the statement and values on a driver's error are masked", () => {
  const error = {
    message: 'failed',
    stack: 'Error',
    query: "SELECT 'hush', $1",
    parameters: ['hush'],
    command: { name: 'auth', args: ['hush'] },
  };
  expect(value('err', error)).toEqual({
    message: 'failed',
    stack: 'Error',
    query: 'SELECT ?, $1',
    parameters: ['?'],
    command: { name: 'auth', args: ['?'] },
  });
});

test('a dense web of objects ends', () => {
  const nodes = Array.from({ length: 30 }, () => ({}) as Record<string, unknown>);
  for (const node of nodes) Object.assign(node, nodes);
  expect(JSON.stringify(value('', nodes))).toContain('[too many values]');
});

// A quadratic pattern would take many minutes over each of these, so ending at all is the evidence.
test('no shape makes time grow faster than the input', () => {
  const { name } = createRedactor();
  const units = [
    ...[
      '["',
      '["a",',
      "['a",
      '[\\"',
      '--a ',
      '--token "',
      '<a>',
      '</<a ',
      'name:"a",value:"',
      'name:"a",value:\\"',
      'form-data; name="',
    ],
    ...[
      'sk-',
      'glpat-.',
      'SG.',
      'a-',
      '://a:',
      'Basic ',
      '-----BEGIN PRIVATE KEY-----',
      'eyJaaaaaaaa.',
      '%25',
      '%3A',
      'cookie:="',
      ';pwd=a',
      'pwd=`',
      'query:{',
      'curl -u a',
      '"data":[1,',
    ],
    ...[
      'token={"',
      'tokens={',
      'Key (',
      "Duplicate entry '",
      ': select * - ',
      'invalid value "',
      '\n    at ',
      ': delete from $a',
    ],
  ];
  for (const unit of units) expect(name(`near ${unit.repeat(300_000 / unit.length)}`)).toMatch(/^near /);
});
