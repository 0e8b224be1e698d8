import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toOtlpJson } from '@spanlab/doctor';
import { expect, test } from 'vitest';
import { loop, query, trace } from '../../../doctor/test/traces.js';
import { doctor, scratch } from './run.js';

const AS_WINDOWS = {
  NODE_OPTIONS: `--import="data:text/javascript,Object.defineProperty(process,'platform',{value:'win32'})"`,
};

function tracesWith(attributes: Record<string, string> = {}): string {
  const spans = trace(loop(20, (_, from, to) => query('SELECT * FROM items WHERE id = $1', from, to)));
  const placed = spans.map((span) => ({ ...span, attributes: { ...span.attributes, ...attributes } }));
  return JSON.stringify(toOtlpJson(placed), null, 2);
}

test("reads a glob with backslashes, and the UTF-16 that PowerShell's > writes", async () => {
  const cwd = scratch();
  mkdirSync(join(cwd, 'traces (1)'));
  writeFileSync(join(cwd, 'traces (1)/a.json'), `\uFEFF${tracesWith().replaceAll('\n', '\r\n')}`, 'utf16le');
  const { stdout, stderr } = await doctor(['.\\traces (1)\\*.json', '--json'], { cwd, env: AS_WINDOWS });
  expect(stderr).toBe('');
  expect(JSON.parse(stdout).findings).toMatchObject([{ rule: 'n-plus-one' }]);
});

test.each([
  ['at C:\\Program Files (x86)\\shop\\a.js:7:3', 'C:\\Program Files (x86)\\shop\\a.js'],
  ['at list (C:\\Program Files (x86)\\shop\\a.js:7:3)', 'C:\\Program Files (x86)\\shop\\a.js'],
  ['at list (file:///C:/my%20shop/a.js:7:3)', 'C:/my shop/a.js'],
  ['at list (file://server/share/a.js:7:3)', '//server/share/a.js'],
])('places a finding %s', async (frame, file) => {
  const input = tracesWith({ 'code.stacktrace': `Error\r\n    ${frame}\r\n` });
  const { stdout } = await doctor(['-', '--json'], { input });
  expect(JSON.parse(stdout).findings).toMatchObject([{ location: { file, line: 7 } }]);
});

test('--listen shows how to set the endpoint in PowerShell and in cmd', async () => {
  const { output } = doctor(['--listen', '--port', '0'], { env: AS_WINDOWS });
  await expect.poll(() => output.stderr).toMatch(/\$env:OTEL_EXPORTER_OTLP_ENDPOINT = 'http.*\n +set "OTEL_/);
});
