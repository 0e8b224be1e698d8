import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { diagnose, readTelemetry, type Span } from '../../src/index.js';

const LANGUAGES = ['python', 'java', 'go'];
/** One call for each item, three at a time, is both faults. */
const ALSO: Record<string, string> = { 'limited-concurrency': 'n-plus-one' };

const read = (...path: string[]) => readFileSync(join(import.meta.dirname, ...path));

function recordingsOf(language: string) {
  const traces: object = JSON.parse(gunzipSync(read(language, 'traces.json.gz')).toString());
  return Object.entries(traces).map(([scenario, otlp]) => {
    const [rule = '', , side] = scenario.split('/');
    const { spans } = readTelemetry(JSON.stringify(otlp));
    const faults = side === 'fault' ? [rule, ...(ALSO[rule] ? [ALSO[rule]] : [])] : [];
    const found: string[] = diagnose({ spans }, { complete: true }).map((finding) => finding.rule);
    return { name: `${language} ${scenario}`, spans, faults, found };
  });
}

const all = LANGUAGES.flatMap(recordingsOf);

test('the only mistakes are those that the manual explains', () => {
  expect(all.filter(({ spans }) => spans.length === 0)).toEqual([]);
  const wrong = all.filter(({ faults, found }) => String(faults.toSorted()) !== String(found.toSorted()));
  expect(wrong.map(({ name }) => name)).toEqual([
    'java n-plus-one/insert/healthy',
    'go slow-connect/query/fault',
  ]);
});

test("the manual's table has the score of each rule", () => {
  const rules = [...new Set(all.flatMap(({ faults, found }) => [...faults, ...found]))].sort();
  const rows = rules.map((rule) => {
    const { true: faulty = [], false: others = [] } = Object.groupBy(
      all,
      ({ faults }) => `${faults.includes(rule)}`,
    );
    const share = (some: typeof all) =>
      `${some.filter(({ found }) => found.includes(rule)).length} of ${some.length}`;
    return `| \`${rule}\` | ${share(faulty)} | ${share(others)} |`;
  });
  expect(read('../../../../docs/doctor.md').toString().replace(/ +/g, ' ')).toContain(rows.join('\n'));
});

test.for(LANGUAGES)("%s's console exporter gives the spans that its OTLP does", (language) => {
  const printed = new Map(
    readTelemetry(read(language, 'console.txt.gz')).spans.map((span) => [span.spanId, span]),
  );
  for (const span of recordingsOf(language).flatMap(({ spans }) => spans)) {
    const { traceId, parentSpanId, name, kind, service, status, attributes, startMs, durationMs } = span;
    const near = (ms: number) => expect.closeTo(ms, 2);
    const same: Partial<Span> = { traceId, parentSpanId, name, kind, service, status, attributes };
    expect(printed.get(span.spanId)).toMatchObject({
      ...same,
      startMs: near(startMs),
      durationMs: near(durationMs),
    });
  }
});
