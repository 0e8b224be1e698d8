import { randomBytes } from 'node:crypto';
import { decodeTraces, toOtlpJson, type Span } from '@spanlab/doctor';
import { startTiers, type Tiers } from '@spanlab/stack/production';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { settle, storedCopies } from '../../infra/sizing/audit.ts';
import { recordShop, type Recording } from '../../infra/sizing/recording.ts';
import { json } from '../../infra/smoke/requests.ts';
import { idsOf, servicesOf, spansOf } from '../backends/marketplace.ts';
import { type } from '../support/terminal.ts';

let tiers: Tiers;
let traces: Recording['traces'];
let sent: Span[];

beforeAll(async () => {
  tiers = await startTiers({ decisionWaitSeconds: 10, onProgress: console.log });
  const recording = await recordShop(tiers, {
    leaderboards: 300,
    quotes: 0,
    purchases: 0,
    failedPurchases: 30,
  });
  traces = recording.traces;
  sent = recording.uploads.flatMap((upload) => decodeTraces(upload, 'protobuf'));
  await settle(tiers);
});

afterAll(() => tiers?.stop());

const sentIn = (traceId: string) => sent.filter((span) => span.traceId === traceId);
const newId = (bytes: number) => randomBytes(bytes).toString('hex');

async function logsOf(traceId: string) {
  const { hits } = await json<any>(`${tiers.urls.opensearch}/spanlab-logs-*/_search`, {
    query: { term: { traceId } },
  });
  return hits.hits.map((hit: any) => hit._source);
}

test('both samplers take a share of the spans', async () => {
  for (const sampler of tiers.samplers)
    expect(await sampler.metric('otelcol_receiver_accepted_spans')).toBeGreaterThan(sent.length / 5);
});

test('every failed trace is whole in OpenSearch, once, and either sampler serves it', async () => {
  expect(traces.failedPurchases).toHaveLength(30);
  for (const traceId of traces.failedPurchases) {
    const spans = sentIn(traceId);
    expect(servicesOf(spans)).toEqual(['gateway', 'orders']);
    expect(await storedCopies(tiers, spans)).toEqual(new Map(spans.map(({ spanId }) => [spanId, 1])));
    for (const { queryUrl } of tiers.samplers)
      expect(idsOf(await spansOf(queryUrl, traceId))).toEqual(idsOf(spans));
  }
});

test('about a tenth of the rest is kept, each whole', async () => {
  const copies = await storedCopies(tiers, sent);
  const kept = traces.leaderboards
    .map(sentIn)
    .filter((spans) => spans.some(({ spanId }) => copies.has(spanId)));
  // 30 are expected. Chance leaves these bounds less than once in a million runs.
  expect(kept.length).toBeGreaterThan(7);
  expect(kept.length).toBeLessThan(60);
  expect(kept.flat().filter(({ spanId }) => !copies.has(spanId))).toEqual([]);
});

test('the doctor reads a failed trace through Jaeger, and finds all of them by search', async () => {
  async function doctor(path: string) {
    const source = tiers.samplers[0].queryUrl + path;
    const { stdout } = await type([process.execPath, 'packages/cli/dist/main.js', 'doctor', source, '--json'])
      .ended;
    return JSON.parse(stdout);
  }
  const traceId = traces.failedPurchases[0]!;
  expect(await doctor(`/trace/${traceId}`)).toMatchObject({ traces: 1, spans: sentIn(traceId).length });
  const search = new URLSearchParams({ service: 'gateway', operation: 'POST /orders', limit: '100' });
  expect(await doctor(`/search?${search}`)).toMatchObject({
    traces: traces.failedPurchases.length,
    spans: traces.failedPurchases.flatMap(sentIn).length,
  });
});

test("a trace's logs are found in OpenSearch by its id", async () => {
  for (const traceId of traces.failedPurchases) {
    await expect
      .poll(() => logsOf(traceId))
      .toContainEqual(expect.objectContaining({ body: 'A coupon made a price negative' }));
    for (const line of await logsOf(traceId)) expect(idsOf(sentIn(traceId))).toContain(line.spanId);
  }
});

test('log lines whose attributes disagree in type or nesting are all stored', async () => {
  const traceId = newId(16);
  const attributes = [
    { key: 'order', value: { intValue: 7 } },
    { key: 'order', value: { stringValue: 'none' } },
    { key: 'order.id', value: { intValue: 7 } },
  ];
  for (const attribute of attributes) {
    const logRecords = [{ traceId, timeUnixNano: `${Date.now()}000000`, attributes: [attribute] }];
    await json(`${tiers.urls.logs}/v1/logs`, { resourceLogs: [{ scopeLogs: [{ logRecords }] }] });
  }
  await expect.poll(() => logsOf(traceId)).toHaveLength(attributes.length);
});

test("an upload above gRPC's usual limit of 4 MiB is stored", async () => {
  const failed = sent.find(({ status }) => status === 'error')!;
  const traceId = newId(16);
  const attributes = { payload: 'x'.repeat(20_000) };
  const spans = Array.from({ length: 300 }, () => ({ ...failed, traceId, spanId: newId(8), attributes }));
  await json(`${tiers.urls.router}/v1/traces`, toOtlpJson(spans));
  await settle(tiers);
  expect((await storedCopies(tiers, spans)).size).toBe(spans.length);
});
