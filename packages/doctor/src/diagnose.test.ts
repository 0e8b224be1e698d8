import { expect, test } from 'vitest';
import { call, findingsIn, loop, newId, query, request, rulesIn, times, trace } from '../test/traces.js';
import { compare, InputError } from './index.js';
import { formatFindings } from './report/findings.js';
import { PLAIN } from './report/layout.js';

const looping = (count: number) =>
  loop(count, (index, from, to) => query(`SELECT * FROM items WHERE id = ${index}`, from, to));

test('the same fault in 1,000 traces is one finding, shown by its worst trace', () => {
  const worst = trace(looping(40));
  const findings = findingsIn([...times(999, (index) => trace(looping(5 + (index % 7)))).flat(), ...worst]);
  expect(findings).toMatchObject([{ evidence: { traces: 1000, count: 40 } }]);
  expect(findings[0]?.traceIds).toHaveLength(20);
  expect(findings[0]?.traceIds[0]).toBe(worst[0]?.traceId);
});

test('a finding keeps its id from run to run, on whatever port', () => {
  const [first, second] = [4001, 5002].map((port) =>
    findingsIn(loop(6, (index, from, to) => call(`GET http://localhost:${port}/a/${index}`, from, to))),
  );
  expect(first?.[0]?.id).toMatch(/^n-plus-one-/);
  expect(first?.[0]?.id).toBe(second?.[0]?.id);
});

test('the order of the spans does not matter', () => {
  const spans = trace(looping(9));
  expect(findingsIn(spans.toReversed())).toEqual(findingsIn(spans));
});

test('rules can be switched off, tuned, graded and accepted', () => {
  const [finding] = findingsIn(looping(6));
  expect(rulesIn(looping(6), { rules: { 'n-plus-one': false } })).toEqual([]);
  expect(rulesIn(looping(6), { rules: { 'n-plus-one': { minCount: 7 } } })).toEqual([]);
  expect(rulesIn(looping(6), { ignore: [finding!.id] })).toEqual([]);
  expect(findingsIn(looping(6), { rules: { 'n-plus-one': { severity: 'info' } } })).toMatchObject([
    { severity: 'info' },
  ]);
  expect(rulesIn({ ...looping(6), kind: 'consumer' }, { jobs: true })).toEqual(['n-plus-one']);
});

test.for([
  [{ 'n+1': false }, 'there is no rule `n+1`'],
  [{ 'slow-query': { ms: 1 } }, 'It has severity, minMs, minRate'],
  [{ 'slow-query': { minMs: NaN } }, 'a number of 0 or more'],
  [{ 'n-plus-one': { minShare: 20 } }, 'from 0 to 1'],
  [{ 'n-plus-one': 'off' }, 'true, false or an object'],
] as [any, string][])('refuses the setting %j', ([rules, message]) => {
  expect(() => findingsIn([], { rules })).toThrow(InputError);
  expect(() => findingsIn([], { rules })).toThrow(message);
});

test('a chain 100,000 deep is diagnosed, drawn and compared', () => {
  const [root, leaf] = trace(request(900, [query('SELECT * FROM deep', 0, 900)]));
  const spans = [root!];
  for (let depth = 0; depth < 100_000; depth++) {
    spans.push({
      ...root!,
      name: 'step',
      kind: 'internal',
      attributes: {},
      spanId: newId(16),
      parentSpanId: spans.at(-1)!.spanId,
    });
  }
  spans.push({ ...leaf!, parentSpanId: spans.at(-1)!.spanId });
  const findings = findingsIn(spans);
  expect(findings).toMatchObject([{ rule: 'slow-query' }]);
  expect(formatFindings(findings, spans, PLAIN)).toMatch(/> +query/);
  expect(compare({ spans }, { spans: [root!] }).routes).toMatchObject([
    { before: { spans: 100_002 }, after: { spans: 1 } },
  ]);
});

test('a cycle and a span that is its own parent hide no finding', () => {
  const [root, ...rest] = trace(looping(6));
  expect(rulesIn([{ ...root!, parentSpanId: root!.spanId }, ...rest])).toEqual(['n-plus-one']);
  expect(rulesIn([{ ...root!, parentSpanId: rest[5]!.spanId }, ...rest])).toEqual(['n-plus-one']);
});

test("a terminal's control codes and secrets in a name are not printed", () => {
  const spans = trace({ ...looping(6), name: '\u001b[2Jmail ann@example.com\nnow', service: 'a\u009b1m' });
  const text = formatFindings(findingsIn(spans), spans, PLAIN);
  expect(text).toContain('[2Jmail [hidden] now');
  expect([...text].filter((character) => /\p{Cc}/u.test(character) && character !== '\n')).toEqual([]);
});

test('a comparison gives counts and times for each route, with what was resolved', () => {
  const through = (callee: any) =>
    trace(
      request(callee.to, [call('GET /stock', 0, callee.to, { children: [{ ...callee, service: 'stock' }] })]),
    );
  const before = { spans: [...through(looping(10)), ...through(looping(20))] };
  const after = {
    spans: [...through(looping(1)), ...trace(request(5, [], { attributes: { 'http.route': '/new' } }))],
  };
  const { routes, findings, resolved } = compare(before, after);
  expect(routes).toMatchObject([
    {
      service: 'shop',
      before: { requests: 2, spans: 18, queries: 15, calls: 1, p50Ms: 21, p95Ms: 41 },
      after: { requests: 1, spans: 4, queries: 1, calls: 1, p50Ms: 3 },
    },
    { service: 'stock', spans: [{ name: 'query', before: 15, after: 1 }] },
    { route: 'GET /new', before: undefined },
  ]);
  expect({ findings, resolved }).toMatchObject({ findings: [], resolved: [{ rule: 'n-plus-one' }] });
  expect(compare(after, before).findings).toMatchObject([{ rule: 'n-plus-one' }]);
});
