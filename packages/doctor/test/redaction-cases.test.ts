// Telemetry imports nothing from this repository, so it and the doctor each mask queries and recognise secrets.
// One table holds both. The doctor must print nothing that telemetry hides, and report nothing that telemetry exports.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readStatement } from '../src/conventions/statement.js';
import { printable } from '../src/wording.js';
import { exception, findingsIn, query, request, rulesIn } from './traces.js';

const cases = JSON.parse(
  readFileSync(new URL('../../telemetry/test/redaction-cases.json', import.meta.url), 'utf8'),
);

/** Telemetry hides on suspicion. A finding fails a build, so the doctor needs more evidence than these give. */
const TOO_UNSURE_TO_REPORT = [
  '{"credentials":{"a":{"b":"}"},"c":"hush"},"id":7}',
  'migrate --user ada --password hush --force',
  "{ auth: 'hush' }",
  'secret.a',
  'phone.home',
  'db.query.parameter.0',
];

const isReported = (value: any, key = 'note') =>
  rulesIn(request(10, [], { attributes: { [key]: value } })).includes('sensitive-data');

test.each<any>(cases.queries)(
  '$system: $query is shown without its values',
  ({ system, query: text, masked }) => {
    const attributes = { 'db.system.name': system };
    const findings = findingsIn(request(2000, [query(text, 0, 1990, { attributes })]));
    const names = (sql: string) => readStatement(sql, system).shape.match(/[a-z_]{2,}/gi);

    expect(JSON.stringify(findings) + readStatement(text, system).shape).not.toMatch(/hush|cafe|beef|1h30m/i);
    expect(names(text)).toEqual(names(masked));
    expect(isReported(masked, 'db.query.text')).toBe(false);
  },
);

test.each<string[]>(cases.texts)(
  '%j is reported and never printed, until it is redacted',
  (input, output) => {
    expect(isReported(input)).toBe(!TOO_UNSURE_TO_REPORT.includes(input));
    expect(printable(input, 1000)).not.toMatch(/hush|hu\/sh|YTpi|4321/);
    expect(isReported(output)).toBe(false);
  },
);

test.each<string[]>(cases.databaseErrors)('the value in %j is never printed', (input, output) => {
  const failed = request(10, [], { ...exception('Error'), attributes: { 'http.response.status_code': 500 } });
  failed.events![0]!.attributes['exception.message'] = input;
  const findings = findingsIn(failed);

  expect(findings).not.toEqual([]);
  expect(JSON.stringify(findings)).not.toContain('hush');
  expect(isReported(output)).toBe(false);
});

test.each(Object.entries<string[]>(cases.tokens))(
  'a token of %s is reported and never printed',
  (_, parts) => {
    const longest = parts.toSorted((a, b) => b.length - a.length).find((part) => !part.includes('-----'))!;
    for (const place of ['§', 'refused § twice', '/v1/§?a=1', '?t=§&a=1', '{"t":"§"}', 'a%3D§', 'a\\n§']) {
      const text = place.replace('§', parts.join(''));
      expect(isReported(text), text).toBe(true);
      expect(printable(text, 1000)).not.toContain(longest);
    }
  },
);

test.each<string>(cases.harmlessTexts)('%j is printed as it is, and not reported', (text) => {
  expect(isReported(text)).toBe(false);
  expect(printable(text, 1000)).toBe(text.replace(/[\r\n\t]+/g, ' '));
});

test('a secret key is reported, and a measurement or a harmless key is not', () => {
  const reported = (keys: string[], value: unknown) => keys.filter((key) => isReported(value, key));

  expect(reported(cases.secretKeys, '4321')).toEqual(
    cases.secretKeys.filter((key: string) => !TOO_UNSURE_TO_REPORT.includes(key)),
  );
  expect(reported(['card.pin', 'otp', 'user.password'], 4321)).toHaveLength(3);
  expect(reported(cases.secretKeys, '[REDACTED]')).toEqual([]);
  for (const value of [5, 128_000, '5']) expect(reported(cases.measurementKeys, value)).toEqual([]);
  expect(reported(cases.harmlessKeys, 'plain')).toEqual([]);
});

// A quadratic pattern would take many minutes over each of these, so ending at all is the evidence.
test('no text makes time grow faster than its length', () => {
  const units = [
    '://a:',
    'Basic ',
    '%25',
    'sk-',
    'SG.',
    '<password>',
    '<pwd ',
    "'cookie',",
    'authorization=Basic ',
    'a',
  ];
  for (const unit of units)
    expect(isReported(`key ${unit.repeat(500_000 / unit.length)} <pwd>a</pwd>`)).toBe(true);
});
