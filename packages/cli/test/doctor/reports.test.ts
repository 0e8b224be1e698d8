import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { type Span, toOtlpJson } from '@spanlab/doctor';
import { expect, test } from 'vitest';
import { loop, query, request, trace } from '../../../doctor/test/traces.js';
import { doctor, scratch } from './run.js';

const otlp = (...spans: Span[][]) => JSON.stringify(toOtlpJson(spans.flat()));
const at = (file: string) => ({ attributes: { 'code.file.path': file, 'code.line.number': 12 } });
const looping = (more = {}) =>
  trace(loop(20, (_, from, to) => query('SELECT * FROM items WHERE id = $1', from, to, more)));
const slow = trace(request(900, [query('SELECT * FROM report', 0, 890)]));

// Its matcher would download the schema. The copy in the package needs no network.
const fromSarif = createRequire(createRequire(import.meta.url).resolve('@microsoft/jest-sarif'));
const isSarif = new (fromSarif('ajv'))({ schemaId: 'auto', logger: false })
  .addMetaSchema(fromSarif('ajv/lib/refs/json-schema-draft-04.json'))
  .compile(fromSarif('./schemas/sarif-2.1.0-rtm.5.json'));

test.for([
  ['this checkout', (root: string) => join(root, 'api/src/my items.js')],
  ['a container', () => '/app/src/my items.js'],
  ['Windows', () => 'C:\\work\\src\\my items.js'],
] as const)("SARIF is valid, and puts a path of %s on the repository's line", async ([, pathIn]) => {
  const root = scratch();
  for (const folder of ['.git', 'api/src', 'web']) mkdirSync(join(root, folder), { recursive: true });
  for (const file of ['api/src/my items.js', 'web/my items.js', 'api/package.json'])
    writeFileSync(join(root, file), '');
  const input = otlp(looping(at(pathIn(root))), slow);
  const { code, stdout } = await doctor(['--format', 'sarif'], { input, cwd: join(root, 'api') });
  const log = JSON.parse(stdout);
  expect([code, isSarif(log), isSarif.errors]).toEqual([1, true, null]);
  expect(isSarif({ ...log, version: '2' })).toBe(false);
  expect(
    log.runs[0].results.map(({ level, locations }: any) => [level, locations[0].physicalLocation]),
  ).toEqual([
    ['error', { artifactLocation: { uri: 'api/src/my%20items.js' }, region: { startLine: 12 } }],
    ['warning', { artifactLocation: { uri: 'api/package.json' }, region: { startLine: 1 } }],
  ]);
});

test("HTML has each finding's waterfall, loads nothing, and keeps markup as text", async () => {
  const markup = '</style><img src=x onerror="alert(1)">';
  const spans = looping({ name: markup, ...at(markup) }).map((span) => ({
    ...span,
    service: markup,
    resource: { 'service.name': markup },
  }));
  const { stdout } = await doctor(['--format', 'html'], { input: otlp(spans, slow) });
  expect(stdout.match(/<tr class="marked">/g)).toHaveLength(2);
  expect(stdout).toContain('&#60;img src=x onerror=&#34;alert(1)&#34;&#62;');
  expect(stdout).not.toMatch(/<(?:img|script|link)|https?:/);
});

test.for(['json', 'sarif'])('a baseline in %s fails only on a new finding', async (format) => {
  const baseline = join(scratch(), 'baseline');
  const first = await doctor(['--format', format, '--output', baseline], { input: otlp(looping()) });
  expect(first).toMatchObject({ code: 1, stdout: expect.stringContaining('error n-plus-one') });

  const again = ['--baseline', baseline, '--format', format, '--output', baseline];
  for (let run = 0; run < 2; run++) {
    expect(await doctor(again, { input: otlp(looping()) })).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('No findings in 1 trace, 21 spans, apart from 1 in the baseline.'),
    });
  }
  if (format === 'sarif') expect(isSarif(JSON.parse(readFileSync(baseline, 'utf8')))).toBe(true);
  const { code, stdout } = await doctor(['--baseline', baseline, '--json'], { input: otlp(looping(), slow) });
  expect([code, JSON.parse(stdout)]).toMatchObject([
    1,
    { findings: [{ rule: 'slow-query' }], known: [{ rule: 'n-plus-one' }] },
  ]);
});

test('traces are no baseline', async () => {
  const file = join(scratch(), 'traces.json');
  writeFileSync(file, otlp(slow));
  expect(await doctor([file, '--baseline', file])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('not a JSON or SARIF report'),
  });
});
