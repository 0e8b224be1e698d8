import { spawnSync } from 'node:child_process';
import { mkdtempDisposable } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { MAIN, runInspector, span } from './running.js';

const startWith = (env: Record<string, string>) =>
  spawnSync(process.execPath, [MAIN], { env, encoding: 'utf8' });

test('names a bad setting and exits', () => {
  expect(startWith({ PORT: '0', INSPECTOR_MAX_MB: 'lots' })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('INSPECTOR_MAX_MB="lots"'),
  });
});

test('says what to do about a port that is taken', async () => {
  await using first = await runInspector();
  expect(startWith({ PORT: new URL(first.url).port })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('set PORT'),
  });
});

test('runs as one bundled file, away from node_modules', async () => {
  await using folder = await mkdtempDisposable(path.join(tmpdir(), 'inspector-'));
  const outfile = path.join(folder.path, 'inspector.cjs');
  await build({ entryPoints: [MAIN], outfile, bundle: true, platform: 'node', logLevel: 'error' });
  await using inspector = await runInspector({}, outfile);

  await inspector.send([span({ name: 'bundled' })]);

  expect((await inspector.get('/api/traces')).traces).toMatchObject([{ name: 'bundled' }]);
});

test('evicts the oldest traces, counts them, and does not blame the app for a straggler', async () => {
  await using inspector = await runInspector({ INSPECTOR_MAX_TRACES: '10' });
  const roots = Array.from({ length: 25 }, () => span());
  await inspector.send(roots);
  const { traceId, spanId } = roots[0]!;
  expect((await inspector.get(`/api/traces/${traceId}`)).status).toBe(404);

  await inspector.send([span({ traceId, parentSpanId: spanId, parentIsRemote: false })]);

  expect(await inspector.get(`/api/traces/${traceId}`)).toMatchObject({
    summary: { partial: true },
    findings: [],
  });
  expect(await inspector.get('/api/findings')).toMatchObject({ findings: [], traces: 9 });
  expect(await inspector.get('/api/stats')).toMatchObject({
    received: { spans: 26 },
    stored: { traces: 10, spans: 10 },
    evicted: { traces: 16, spans: 16 },
  });
});

test('bounds metric series and service names', async () => {
  await using inspector = await runInspector({ INSPECTOR_MAX_SERIES: '5' });
  const point = (id: string) => ({ asInt: 1, attributes: [{ key: 'id', value: { stringValue: id } }] });
  const dataPoints = [...'abcdefgh', 'long'.repeat(1000)].map(point);
  const resourceMetrics = [{ scopeMetrics: [{ metrics: [{ name: 'hits', gauge: { dataPoints } }] }] }];

  const response = await inspector.post('/v1/metrics', JSON.stringify({ resourceMetrics }));
  await inspector.send(Array.from({ length: 250 }, (_, n) => span({ service: `service-${n}` })));

  expect((await response.json()).partialSuccess.rejectedDataPoints).toBe('1');
  expect(await inspector.get('/api/stats')).toMatchObject({
    received: { metricPoints: 9, spansByService: { '(other)': 50 } },
    stored: { series: 5 },
    evicted: { series: 3 },
    dropped: { metricPoints: 1 },
  });
});
