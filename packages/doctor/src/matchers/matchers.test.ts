import { execFile } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { InMemorySpanExporter, SimpleSpanProcessor, TracerProvider } from '@opentelemetry/sdk-trace';
import { ROOT_CONTEXT, SpanKind, trace } from '@opentelemetry/api';
import { expect, test } from 'vitest';
import { loop, query, request, trace as sketch, work } from '../../test/traces.js';
import { type DoctorMatchers, matchers } from './index.js';

declare module 'vitest' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface Matchers<R> extends DoctorMatchers<R> {}
}
expect.extend(matchers);

function record(...statements: string[]) {
  const exporter = new InMemorySpanExporter();
  const tracer = new TracerProvider({ spanProcessors: [new SimpleSpanProcessor({ exporter })] }).getTracer(
    'test',
  );
  const root = tracer.startSpan('list orders', { attributes: { page: 2 } });
  for (const text of statements) {
    const options = { kind: SpanKind.CLIENT, attributes: { 'db.query.text': text } };
    tracer.startSpan(text.split(' ')[0]!, options, trace.setSpan(ROOT_CONTEXT, root)).end();
  }
  root.end();
  return exporter.getFinishedSpans();
}

test("toHaveSpanTree matches the SDK's spans by name, kind, attributes and children", () => {
  const spans = record('BEGIN', 'SELECT 1 FROM a');
  expect(spans).toHaveSpanTree({
    name: 'list orders',
    attributes: { page: expect.any(Number) },
    children: [{ kind: 'client' }, { name: /^BEG/, children: [] }],
  });
  expect(spans).not.toHaveSpanTree({
    name: 'list orders',
    children: [{ name: 'SELECT' }, { name: 'SELECT' }],
  });
  expect(spans).not.toHaveSpanTree({ name: 'list orders', children: [] });
  expect(spans).not.toHaveSpanTree({ name: 'SELECT', status: 'error' });
  expect(spans).not.toHaveSpanTree({ attributes: { page: 3 } });
});

test('a missed tree is shown beside the traces that did arrive', () => {
  expect(() => expect(record('BEGIN')).toHaveSpanTree({ name: 'pay' })).toThrow(
    /pay\n1 trace arrived:\n.*list orders.*\n +BEGIN/,
  );
});

test('toStayWithinQueryBudget counts the queries of the busiest trace, and lists them', () => {
  const spans = [
    ...record('BEGIN', 'SELECT 1 FROM a', 'SELECT 2 FROM a', 'COMMIT'),
    ...record('SELECT 1 FROM b'),
  ];
  expect(spans).toStayWithinQueryBudget(2);
  expect(() => expect(spans).toStayWithinQueryBudget(1)).toThrow(/busiest has 2:\n +2 × SELECT \? FROM a/);
});

test('toHaveNoFindings fails with the findings, and takes tuning', () => {
  const spans = sketch({
    ...loop(6, (_, from, to) => query('SELECT * FROM a WHERE id = $1', from, to)),
    kind: 'internal',
  });
  expect(() => expect(spans).toHaveNoFindings()).toThrow(/error n-plus-one[^]*Fix/);
  expect({ spans }).toHaveNoFindings({ rules: { 'n-plus-one': { minCount: 7 } } });
  expect(sketch(request(5, [work('render', 1, 4)]))).toHaveNoFindings();
});

test('nothing passes for lack of spans', () => {
  expect(() => expect([]).toHaveNoFindings()).toThrow('There are no spans');
  expect(() => expect([]).not.toHaveSpanTree({ name: 'a' })).toThrow('There are no spans');
  expect(() => expect('spans').toStayWithinQueryBudget(1)).toThrow('Expected spans');
});

test('Jest can require the built matchers', async () => {
  const jest = createRequire(import.meta.url).resolve('jest/bin/jest');
  const config = {
    rootDir: join(import.meta.dirname, '../..'),
    testRegex: 'test/in-jest\\.cjs$',
    transform: {},
    watchman: false,
  };
  const { stdout } = await promisify(execFile)(process.execPath, [
    jest,
    '--json',
    '--runInBand',
    '--config',
    JSON.stringify(config),
  ]);
  expect(JSON.parse(stdout)).toMatchObject({ success: true, numPassedTests: 1 });
});
