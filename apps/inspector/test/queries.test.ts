import { decodeTraces } from '@spanlab/doctor';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { newTraceId, runInspector, span, type Running } from './running.js';

const T = 1_700_000_000_000;
const request = (route: string, fields: object) =>
  span({ name: `GET ${route}`, kind: 'server', attributes: { 'http.route': route }, ...fields });

const quick = request('/quick', { startMs: T, durationMs: 2, traceId: `0000${newTraceId().slice(4)}` });
const failed = request('/pay', { startMs: T + 1000, status: 'error', statusMessage: 'Card "Déclinée"' });
const slow = request('/list', { startMs: T + 2000, durationMs: 300 });
const called = { ...slow, spanId: '1'.repeat(16), parentSpanId: slow.spanId, service: 'stock' };
const queries = Array.from({ length: 30 }, (_, n) =>
  span({
    traceId: slow.traceId,
    parentSpanId: called.spanId,
    name: 'SELECT items',
    kind: 'client',
    service: 'stock',
    startMs: slow.startMs + n * 10,
    durationMs: 9,
    attributes: { 'db.system.name': 'postgresql', 'db.query.text': 'SELECT * FROM items WHERE id = $1' },
  }),
);

let inspector: Running;
beforeAll(async () => {
  inspector = await runInspector();
  await inspector.send([...queries, called, failed]);
  await inspector.send([slow, quick]);
});
afterAll(() => inspector.stop());

test.each([
  ['', [slow, failed, quick]],
  ['service=&route=&minDurationMs=&error=&text=&limit=', [slow, failed, quick]],
  ['service=stock', [slow]],
  ['route=/quick', [quick]],
  ['minDurationMs=300', [slow]],
  ['error=true', [failed]],
  ['error=false', [slow, quick]],
  [`sinceMs=${T + 1000}`, [slow, failed]],
  ['text=from+ITEMS', [slow]],
  [`text=${encodeURIComponent('"déclinée"')}`, [failed]],
  [`text=${quick.traceId.toUpperCase()}`, [quick]],
  ['text=durationMs', []],
  ['text=.*', []],
  ['service=stock&error=true', []],
])('searches by "%s"', async (query, expected) => {
  const { traces } = await inspector.get(`/api/traces?${query}`);
  expect(traces.map((one: any) => one.traceId)).toEqual(expected.map((one) => one.traceId));
});

test('names a trace after its root though the children came first, and diagnoses it', async () => {
  const { summary, spans, findings } = await inspector.get(`/api/traces/${slow.traceId}`);
  expect(summary).toMatchObject({ service: 'shop', route: '/list', durationMs: 300, spanCount: 32 });
  expect(spans).toHaveLength(32);
  expect(findings).toMatchObject([{ rule: 'n-plus-one' }]);
});

test('gives findings for the traces that match, and says when there were more', async () => {
  expect(await inspector.get('/api/findings')).toMatchObject({
    findings: [{ rule: 'n-plus-one', traceIds: [slow.traceId] }],
    traces: 3,
    truncated: false,
  });
  expect((await inspector.get('/api/findings?route=/quick')).findings).toEqual([]);
  expect(await inspector.get('/api/evidence?limit=2')).toMatchObject({ traces: 2, truncated: true });
});

test('lists services with the routes that reach them', async () => {
  expect((await inspector.get('/api/services')).services).toEqual([
    { name: 'shop', routes: ['/list', '/pay', '/quick'] },
    { name: 'stock', routes: ['/list'] },
  ]);
});

test('downloads OTLP JSON that reads back as the same spans', async () => {
  const response = await fetch(`${inspector.url}/api/traces/${failed.traceId}/download`);
  expect(response.headers.get('content-disposition')).toContain(`trace-${failed.traceId}.json`);
  expect(decodeTraces(await response.bytes(), 'json')).toMatchObject([failed]);
  expect(decodeTraces(await (await fetch(`${inspector.url}/api/download`)).bytes(), 'json')).toHaveLength(34);
});

describe("Jaeger's route", () => {
  test('takes an id in upper case and without its leading zeros', async () => {
    const { result } = await inspector.get(`/api/v3/traces/${quick.traceId.slice(4).toUpperCase()}`);
    expect(result.resourceSpans[0].scopeSpans[0].spans).toMatchObject([
      { traceId: quick.traceId, spanId: quick.spanId, kind: 2, startTimeUnixNano: `${T}000000` },
    ]);
  });

  test.each([
    [newTraceId(), 404],
    ['xyz', 400],
  ])('words a failure as Jaeger does', async (id, httpCode) => {
    const response = await fetch(`${inspector.url}/api/v3/traces/${id}`);
    expect(response.status).toBe(httpCode);
    expect(await response.json()).toEqual({ error: { httpCode, message: expect.any(String) } });
  });
});

test.each([
  ['/api/traces?limit=1001', 400, 'limit'],
  ['/api/traces?minDurationMs=soon', 400, 'minDurationMs'],
  ['/api/traces/nonsense', 400, 'nonsense'],
  [`/api/traces/${'a'.repeat(32)}`, 404, 'evicted'],
  ['/api/traces/%zz', 404, 'Nothing is served'],
  ['/v1/traces/v1/traces', 404, 'OTLP goes to'],
  ['/v1/traces', 405, 'POST'],
])("answers GET %s with a %i problem in the caller's trace", async (path, status, detail) => {
  const traceId = newTraceId();
  const response = await fetch(inspector.url + path, {
    headers: { traceparent: `00-${traceId}-${'1'.repeat(16)}-01` },
  });
  expect(response.status).toBe(status);
  expect(response.headers.get('content-type')).toBe('application/problem+json');
  expect(response.headers.get('server-timing')).toMatch(
    new RegExp(`^traceparent;desc="00-${traceId}-\\w{16}-01"$`),
  );
  expect(await response.json()).toMatchObject({ status, traceId, detail: expect.stringContaining(detail) });
});

test('lets a page on another origin send, and not read', async () => {
  const allowed = async (method: string, path: string) =>
    (await fetch(inspector.url + path, { method })).headers.get('access-control-allow-origin');
  expect(await allowed('OPTIONS', '/v1/traces')).toBe('*');
  expect(await allowed('OPTIONS', '/api/alerts')).toBeNull();
  expect(await allowed('GET', '/api/traces')).toBeNull();
});

describe('alerts', () => {
  const alert = (alertname: string, status: string, startsAt: string) => ({
    status,
    labels: { alertname, service: 'orders' },
    annotations: { summary: '<b>down</b>' },
    startsAt,
    endsAt: status === 'firing' ? '0001-01-01T00:00:00Z' : '2024-05-01T12:00:00.123456789+02:00',
    generatorURL: 'javascript:alert(1)',
  });
  const deliver = (...alerts: object[]) =>
    inspector.post('/api/alerts', JSON.stringify({ version: '4', alerts }));
  const states = async () =>
    (await inspector.get('/api/alerts')).alerts.map((one: any) => `${one.name} ${one.status}`);

  test('fire, repeat, resolve and fire again as one row each, firing first', async () => {
    await deliver(
      alert('Slow', 'firing', '2024-05-01T08:00:00Z'),
      alert('Down', 'firing', '2024-05-01T09:00:00Z'),
    );
    await deliver(alert('Down', 'firing', '2024-05-01T09:00:00Z'));
    expect(await states()).toEqual(['Down firing', 'Slow firing']);

    await deliver(alert('Down', 'resolved', '2024-05-01T09:00:00Z'));
    expect(await states()).toEqual(['Slow firing', 'Down resolved']);

    await deliver(
      alert('Down', 'firing', '2024-05-01T11:00:00Z'),
      alert('Down', 'resolved', '2024-05-01T09:00:00Z'),
    );
    expect(await states()).toEqual(['Down firing', 'Slow firing']);
    const [down] = (await inspector.get('/api/alerts')).alerts;
    expect(down).not.toHaveProperty('endsAt');
    expect(down).not.toHaveProperty('generatorUrl');
  });

  test('are bounded, and a firing one outlasts the resolved', async () => {
    await deliver(
      ...Array.from({ length: 600 }, (_, n) => alert(`Old${n}`, 'resolved', '2024-05-01T07:00:00Z')),
    );
    await deliver(alert('New', 'firing', '2024-05-01T07:00:00Z'));
    await deliver(
      ...Array.from({ length: 600 }, (_, n) => alert(`Older${n}`, 'resolved', '2024-05-01T06:00:00Z')),
    );
    expect(await states()).toHaveLength(500);
    expect(await states()).toContain('New firing');
  });
});
