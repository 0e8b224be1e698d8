import { once } from 'node:events';
import { request, type IncomingMessage } from 'node:http';
import { json } from 'node:stream/consumers';
import { brotliCompressSync, constants, deflateSync, gzipSync, zstdCompressSync } from 'node:zlib';
import { toOtlpJson } from '@spanlab/doctor';
import * as fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { runInspector, span, type Running } from './running.js';

const LIMIT = 4 * 1024 * 1024;
const PROTOBUF = { 'content-type': 'application/x-protobuf' };

let inspector: Running;
beforeAll(async () => void (inspector = await runInspector({ INSPECTOR_MAX_UPLOAD_MB: '4' })));
afterAll(() => inspector.stop());

const refused = async () => (await inspector.get('/api/stats')).refused;

/** An upload that is never finished, so any answer has come before its end. */
function openUpload(headers: Record<string, string | number> = {}) {
  const upload = request(`${inspector.url}/v1/traces`, {
    method: 'POST',
    agent: false,
    headers: { 'content-type': 'application/json', connection: 'keep-alive', ...headers },
  });
  upload.on('error', () => {});
  upload.flushHeaders();
  const response = new Promise<IncomingMessage>((resolve) => upload.on('response', resolve));
  return { upload, response };
}

test('refuses a declared length over the limit before any of the body is sent', async () => {
  const before = await refused();
  const { upload, response } = openUpload({ 'content-length': LIMIT + 1 });
  expect((await response).statusCode).toBe(413);
  expect(await json(await response)).toEqual({ code: 8, message: expect.stringContaining(`${LIMIT} bytes`) });
  upload.destroy();
  expect((await refused()).tooLarge).toBe(before.tooLarge + 1);
});

test('refuses a chunked body as soon as it passes the limit', async () => {
  const { upload, response } = openUpload();
  upload.write(Buffer.alloc(LIMIT + 1));
  expect((await response).statusCode).toBe(413);
  upload.destroy();
});

test('asks for a retry while large uploads fill its room, and recovers when they are abandoned', async () => {
  const uploads = Array.from({ length: 5 }, () => openUpload());
  for (const { upload } of uploads) upload.write(Buffer.alloc(LIMIT));
  const first = await Promise.race(uploads.map(({ response }) => response));
  expect([first.statusCode, first.headers['retry-after']]).toEqual([503, '1']);
  for (const { upload } of uploads) upload.destroy();
  await expect.poll(async () => (await inspector.post('/v1/traces', '{}'.padEnd(LIMIT))).status).toBe(200);
});

test.each([
  ['gzip', gzipSync],
  ['deflate', deflateSync],
  ['zstd', zstdCompressSync],
  ['br', (body: string) => brotliCompressSync(body, { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } })],
])('takes %s up to the limit, and refuses what inflates past it', async (encoding, compress) => {
  const send = (size: number) =>
    inspector.post('/v1/logs', compress('{}'.padEnd(size)), { 'content-encoding': encoding });
  expect((await send(LIMIT)).status).toBe(200);
  const response = await send(LIMIT + 1);
  expect(response.status).toBe(413);
  expect((await response.json()).message).toContain('once decompressed');

  const cut = compress('{}'.padEnd(1000)).subarray(0, -1);
  expect((await inspector.post('/v1/logs', cut, { ...PROTOBUF, 'content-encoding': encoding })).status).toBe(
    400,
  );
});

test('refuses a small body that would decode to millions of empty records', async () => {
  const nest = (tag: number, inner: Buffer) =>
    Buffer.concat([
      Buffer.of(tag, ...[0, 7, 14].map((bit) => (inner.length >> bit) | 0x80), inner.length >> 21),
      inner,
    ]);
  const logs = nest(0x0a, nest(0x12, Buffer.alloc(3_000_000, Buffer.of(0x12, 0))));
  const inJson = `{"resourceLogs":[{"scopeLogs":[{"logRecords":[${'{},'.repeat(1_100_000)}{}]}]}]}`;

  expect((await inspector.post('/v1/logs', logs, PROTOBUF)).status).toBe(413);
  expect((await inspector.post('/v1/logs', inJson)).status).toBe(413);
});

test.each([
  ['/v1/traces', '{"resourceSpans":[', {}, 400, 'cut off'],
  ['/v1/traces', '{"resourceSpans":[{"scopeSpans":[{"spans":[{}]}]}]}', {}, 400, 'spans[0]: traceId'],
  ['/v1/traces', '{}', { 'content-encoding': 'gzip' }, 400, 'not valid gzip'],
  ['/v1/traces', '{}', { 'content-encoding': 'snappy' }, 415, 'snappy'],
  ['/v1/metrics', '{}', { 'content-type': 'text/plain' }, 415, 'application/x-protobuf'],
  ['/api/1/envelope/', '{}\n{"type":"event","length":99}\n{}', {}, 400, 'cut off'],
  ['/api/1/envelope/', '{}\n{"type":"event"}\nnull', {}, 400, 'The event'],
  ['/api/alerts', '{"alerts":[{"status":"odd"}]}', {}, 400, 'alerts.0.status'],
])('explains what is wrong with POST %s %s %o, and counts it', async (path, body, headers, status, cause) => {
  const reason = status === 400 ? 'malformed' : 'unsupported';
  const before = await refused();
  const response = await inspector.post(path, body, headers);
  expect(response.status).toBe(status);
  expect(await response.text()).toContain(cause);
  expect((await refused())[reason]).toBeGreaterThan(before[reason]);
});

test('answers protobuf in protobuf: nothing for success, a Status for failure', async () => {
  const empty = await inspector.post('/v1/traces', '', PROTOBUF);
  expect([empty.status, await empty.text()]).toEqual([200, '']);

  const cutOff = await inspector.post('/v1/traces', Buffer.of(0x0a, 0x7f, 0x01), PROTOBUF);
  expect([cutOff.status, cutOff.headers.get('content-type')]).toEqual([400, 'application/x-protobuf']);
  expect([...(await cutOff.bytes()).subarray(0, 3)]).toEqual([0x08, 3, 0x12]);
});

test('never fails on damaged uploads or odd queries', async () => {
  const valid = JSON.stringify(toOtlpJson([span({ attributes: { list: [1, 'a'] } })]));
  const values = [...valid.matchAll(/(?<=:)("[^"]*"|\d+|\[\])/g)];
  const damaged = fc
    .tuple(fc.constantFrom(...values), fc.json({ maxDepth: 2 }))
    .map(([{ 0: old, index }, other]) => valid.slice(0, index) + other + valid.slice(index + old.length));

  await fc.assert(
    fc.asyncProperty(damaged, fc.uint8Array(), fc.string({ unit: 'grapheme' }), async (otlp, bytes, text) => {
      const word = encodeURIComponent(text);
      const responses = await Promise.all([
        inspector.post('/v1/traces', otlp),
        inspector.post('/v1/metrics', bytes, PROTOBUF),
        inspector.post('/api/1/envelope/', `{}\n{"type":"event"}\n${otlp}`),
        inspector.post('/api/alerts', bytes),
        fetch(`${inspector.url}/api/findings?limit=3&text=${word}`),
        fetch(`${inspector.url}/api/traces/${word}`),
      ]);
      await Promise.all(responses.map((response) => response.bytes()));
      expect(responses.filter((response) => response.status >= 500).map(({ url }) => url)).toEqual([]);
    }),
    { seed: 5, numRuns: 60 },
  );
});

test('finishes an upload that is under way at SIGTERM, then exits with 0', async () => {
  const leaving = await runInspector();
  const upload = request(`${leaving.url}/v1/traces`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', expect: '100-continue' },
  });
  await once(upload, 'continue');
  const exitCode = leaving.stop();
  const [response] = await once(upload.end('{}'), 'response');
  response.resume();
  expect([response.statusCode, await exitCode]).toEqual([200, 0]);
});
