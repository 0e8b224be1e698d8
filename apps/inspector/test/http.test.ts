import { toOtlpJson } from '@spanlab/doctor';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { runInspector, span, type Running } from './running.js';

let inspector: Running;
beforeAll(async () => void (inspector = await runInspector()));
afterAll(() => inspector.stop());

const call = (method: string, path: string) => fetch(inspector.url + path, { method });

test("takes traces at a Sentry DSN's OTLP endpoint, and refuses there as OTLP does", async () => {
  const path = '/api/42/integration/otlp/v1/traces';
  const sent = span({ name: 'by way of Sentry' });

  const accepted = await inspector.post(`${path}/`, JSON.stringify(toOtlpJson([sent])), {
    'x-sentry-auth': 'sentry sentry_key=spanlab',
  });
  const refused = await inspector.post(path, '{');

  expect([accepted.status, await accepted.json()]).toEqual([200, {}]);
  expect((await inspector.get(`/api/traces/${sent.traceId}`)).spans).toMatchObject([{ name: sent.name }]);
  expect([refused.status, (await refused.json()).code]).toEqual([400, 3]);
});

test.each([
  ['GET', '/health/ready/', 200, { 'content-type': 'application/json' }],
  ['HEAD', '/health/live', 200, { 'content-length': '15' }],
  ['GET', '/api/download', 200, { 'content-disposition': 'attachment; filename="traces.json"' }],
  ['GET', '/api/v3/traces/1', 404, { 'content-type': 'application/json' }],
  ['GET', `/api/traces/${'a'.repeat(1025)}`, 404, { 'content-type': 'application/problem+json' }],
  ['DELETE', '/api/alerts', 405, { allow: 'GET, POST' }],
  ['GET', '/api/1/envelope/', 405, { allow: 'POST' }],
  ['POST', '/v1/logs', 415, { 'access-control-allow-origin': '*' }],
  ['OPTIONS', '/api/1/envelope/', 204, { 'access-control-allow-headers': '*, authorization' }],
])('answers %s with its own headers and the common ones (%#)', async (method, path, status, headers) => {
  const response = await call(method, path);

  expect(response.status).toBe(status);
  expect(Object.fromEntries(response.headers)).toMatchObject({
    ...headers,
    'cache-control': 'no-store',
    'x-content-type-options': 'nosniff',
    'server-timing': expect.stringMatching(/^traceparent;desc="00-\w{32}-\w{16}-00"$/),
  });
});
