import { once } from 'node:events';
import { mkdirSync, truncateSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { type Span, toOtlpJson } from '@spanlab/doctor';
import { expect, onTestFinished, test } from 'vitest';
import { asJaeger, asZipkin } from '../../../doctor/test/formats.js';
import { loop, query, request, trace } from '../../../doctor/test/traces.js';
import { doctor, listening, scratch } from './run.js';

const looping = (count: number) =>
  trace(loop(count, (_, from, to) => query('SELECT * FROM items WHERE id = $1', from, to)));
const faulty = looping(20);
const otlp = (spans: Span[]) => JSON.stringify(toOtlpJson(spans));

function file(content: string, name = 'traces.json') {
  const path = join(scratch(), name);
  writeFileSync(path, content);
  return path;
}

test('prints a finding with its evidence, a waterfall, the fix and the lab, and exits with 1', async () => {
  const { code, stdout, stderr } = await doctor([file(otlp(faulty))]);
  expect(stdout).toMatch(
    /^error n-plus-one in shop, GET \/orders\n.*20 times in turn[^]*98% of[^]*> +query ×20 +█+ +40 ms/,
  );
  expect(stdout).toMatch(
    /Fix +Fetch[^]*spanlab lab n-plus-one[^]*1 finding \(1 error\) in 1 trace, 21 spans\.\n$/,
  );
  expect({ code, stderr }).toEqual({ code: 1, stderr: '' });
});

test('exits with 0 on healthy traces', async () => {
  expect(await doctor([file(otlp(looping(1)))])).toMatchObject({
    code: 0,
    stdout: 'No findings in 1 trace, 2 spans.\n',
  });
});

test('joins one trace from a file and gzipped standard input, in different formats', async () => {
  const input = gzipSync(JSON.stringify(asZipkin(faulty.slice(3))));
  const { stdout } = await doctor([file(otlp(faulty.slice(0, 3))), '-', '--json'], { input });
  expect(JSON.parse(stdout)).toMatchObject({
    traces: 1,
    findings: [
      {
        rule: 'n-plus-one',
        severity: 'error',
        service: 'shop',
        traceIds: [faulty[0]!.traceId],
        evidence: { count: 20 },
      },
    ],
  });
});

test.for([
  ['--fail-on never', 0],
  ['--fail-on warning', 1],
  ['--fail-on slow-query,pool-wait', 0],
  ['--fail-on n-plus-one', 1],
  ['--fail-on error --set n-plus-one.severity=warning', 0],
  ['--set n-plus-one.minCount=21', 0],
  ['--off n-plus-one', 0],
] as const)('%s exits with %i', async ([args, code]) => {
  expect(await doctor(args.split(' '), { input: otlp(faulty) })).toMatchObject({ code, stderr: '' });
});

test('takes settings from a file, and lets the command line win', async () => {
  const config = ['--config', file('{"rules":{"n-plus-one":{"minCount":50}}}')];
  expect((await doctor(config, { input: otlp(faulty) })).code).toBe(0);
  expect((await doctor([...config, '--set', 'n-plus-one.minCount=5'], { input: otlp(faulty) })).code).toBe(1);
});

test.for([
  ['missing.json', '', 'missing.json: there is no such file.'],
  ['-', '{"resourceSpans":[', 'standard input: the JSON is cut off at line 1, column 19.'],
  ['-', '{"resourceSpans":[]}', 'there are no spans in it'],
  ['nowhere/*.json', '', 'no file matches'],
  ['--format xml', '', '--format takes text, json, sarif, html'],
  ['--baseline missing.json', '', 'Make one with'],
  ['--output nowhere/report.json', '', 'Does its folder exist?'],
  ['--of n-plus-one', '', "Unknown option '--of'"],
  ['--off n+1', '', 'there is no rule `n+1`'],
  ['--fail-on fatal', '', '--fail-on takes error, warning, info, never or a rule'],
  ['--compare one.json', '', '--compare takes two inputs'],
] as const)('%s on %j exits with 2 and says why', async ([args, input, message]) => {
  expect(await doctor(['--json', ...args.split(' ')], { input })).toEqual({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

test('refuses a file past the limit by its size', async () => {
  const path = file('');
  truncateSync(path, 2 ** 33);
  expect(await doctor([path])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('limit of 1 GiB'),
  });
});

test('--compare shows what changed, and fails only on a new finding', async () => {
  const [before, after] = [file(otlp(faulty)), file(otlp(looping(2)))];
  const better = await doctor(['--compare', before, after]);
  expect(better.stdout).toMatch(
    /shop, GET \/orders[^]*queries +20 → 2 +-90%\n +p50 +41 ms → 5\.0 ms[^]*Resolved +error n-plus-one/,
  );
  expect(better.code).toBe(0);
  const worse = await doctor(['--compare', after, before, '--json']);
  expect(JSON.parse(worse.stdout)).toMatchObject({
    findings: [{ rule: 'n-plus-one' }],
    routes: [{ after: { queries: 20 } }],
  });
  expect(worse.code).toBe(1);
});

test("--setup reads the folder and the shell's settings", async () => {
  const dir = join(file('{"name":"shop"}', 'package.json'), '..');
  const { code, stdout } = await doctor(['--setup', dir], {
    env: { OTEL_EXPORTER_OTLP_ENDPOINT: 'http://localhost:4317' },
  });
  expect({ code, stdout }).toEqual({
    code: 1,
    stdout: expect.stringContaining('error wrong-endpoint in shop'),
  });
});

test("reads a Jaeger from its root, its search page or a trace's page, behind a path and a login", async () => {
  const { traceId } = faulty[0]!;
  const answers: Record<string, object> = {
    '/jaeger/api/services': { data: ['shop'] },
    '/jaeger/api/traces?limit=100&service=shop': asJaeger(faulty),
    [`/jaeger/api/traces/${traceId}`]: asJaeger(faulty),
  };
  const server = createServer(({ url = '', headers }, response) => {
    if (headers.authorization !== `Basic ${btoa('me:hunter2')}`) response.writeHead(401).end();
    else response.writeHead(answers[url] ? 200 : 404).end(JSON.stringify(answers[url]));
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const root = `http://me:hunter2@127.0.0.1:${(server.address() as AddressInfo).port}/jaeger`;

  for (const page of ['/', '/search?limit=100&service=shop&minDuration', `/trace/${traceId}`]) {
    expect(await doctor([root + page])).toMatchObject({ code: 1, stdout: expect.stringContaining(traceId) });
  }
  const missing = await doctor([`${root}/trace/abc`]);
  expect(missing).toMatchObject({ code: 2, stderr: expect.stringContaining('answered 404') });
  expect(missing.stderr).not.toContain('hunter2');
});

test('searches a Jaeger that has API v3 alone', async () => {
  const asked: URLSearchParams[] = [];
  const server = createServer(({ url = '' }, response) => {
    const { pathname, searchParams } = new URL(url, 'http://jaeger');
    if (pathname === '/api/v3/services') return void response.end('{"services":["idle","shop"]}');
    if (pathname === '/api/v3/traces') asked.push(searchParams);
    if (searchParams.get('query.serviceName') === 'shop') response.end(`{"result":${otlp(faulty)}}`);
    else response.writeHead(404).end('{"error":{"httpCode":404,"message":"No traces found"}}');
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const root = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  expect(await doctor([root])).toMatchObject({ code: 1 });
  expect(
    await doctor([`${root}/search?service=shop&start=1000000&end=2000000&tags={"a":"b"}`]),
  ).toMatchObject({ code: 1 });
  expect(Object.fromEntries(asked.at(-1)!)).toMatchObject({
    'query.startTimeMin': '1970-01-01T00:00:01.000Z',
    'query.start_time_max': '1970-01-01T00:00:02.000Z',
    'query.attributes': '{"a":"b"}',
  });
});

test('reads a folder and a glob, and says what it passed over', async () => {
  const dir = join(file(`${otlp(faulty.slice(0, 9))}\nready\n${otlp(faulty).slice(0, 50)}`, 'a.jsonl'), '..');
  mkdirSync(join(dir, 'more'));
  writeFileSync(join(dir, 'more/b.jsonl'), otlp(faulty.slice(9)));
  writeFileSync(join(dir, 'notes.md'), '# Notes');
  const read = async (input: string) =>
    JSON.parse((await doctor([input, '--json', '--off', 'duplicate-call'])).stdout);
  const passedOver = [{ id: 'cut-off' }, { id: 'other-lines', count: 1 }];
  const off = { id: 'switched-off' };
  expect(await read(dir)).toMatchObject({ spans: 21, skipped: [...passedOver, { id: 'other-files' }, off] });
  expect(await read(`${dir}/**/*.jsonl`)).toMatchObject({ spans: 21, skipped: [...passedOver, off] });
});

test('streams a large file that is still being written', async () => {
  const lines = Array.from({ length: 600 }, () => otlp(looping(4)));
  const { stdout } = await doctor([file(lines.join('\n').slice(0, -99)), '--json']);
  expect(JSON.parse(stdout)).toMatchObject({ traces: 599, skipped: [{ id: 'cut-off' }, {}] });
});

test('an empty --config is called empty, and `--` still ends the options before a file', async () => {
  expect((await doctor(['--config', file('')])).stderr).toContain('the file is empty');
  expect(await doctor(['--', file(otlp(faulty), 'traces')])).toMatchObject({ code: 1, stderr: '' });
});

test('--listen prints a finding as it arrives, serves its traces, and names a port that is taken', async () => {
  const { running, url } = await listening();
  const body = otlp([...faulty, ...trace(request(5))]);
  await fetch(`${url}/v1/traces`, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
  await expect.poll(() => running.output.stdout).toContain('error n-plus-one');

  expect((await doctor([`${url}/traces/${faulty[0]!.traceId}`])).stdout).toContain(
    '1 finding (1 error) in 1 trace',
  );
  expect(await doctor(['--listen', '--port', new URL(url).port])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('is taken'),
  });
  running.interrupt();
  expect(await running).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('1 finding (1 error) in 2 traces'),
  });
  expect(await doctor([url])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('cannot be reached'),
  });
});
