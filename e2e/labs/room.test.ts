import type { LabResult, Run } from '@spanlab/labs';
import { expect, inject, test } from 'vitest';
import { clientOf, newPlayer } from '../api/client.js';
import { lab } from './command.js';

const stack = inject('stack');
const workshop = clientOf(stack.urls.workshop);

const start = async (id: string, body?: object) =>
  (await workshop('POST', `/labs/${id}/runs`, body)).body.runId as string;
const look = async (runId: string) => (await workshop('GET', `/runs/${runId}`)).body as Run;

async function resultOf(runId: string): Promise<LabResult> {
  await expect.poll(async () => (await look(runId)).state, { timeout: 110_000 }).toMatch(/done|failed/);
  const { error, result } = await look(runId);
  expect(error).toBeUndefined();
  return result!;
}

test('runs at the same time, among other shoppers, keep their own variant and evidence', async () => {
  const shopper = await newPlayer(stack);
  let shopping = true;
  const crowd = (async () => {
    while (shopping) {
      await shopper.call('GET', '/quotes?productId=4&variant=broken');
      await shopper.buy({ productId: 3 }, undefined, '?variant=broken');
    }
  })();

  const ids = ['waterfall', 'lost-context'];
  const [onPage, ...inTerminals] = await Promise.all([
    Promise.all(ids.map(async (id) => resultOf(await start(id)))),
    ...[ids, ids].map(async (args) => JSON.parse((await lab(...args, '--json')).stdout).labs as LabResult[]),
  ]).finally(() => (shopping = false));
  await crowd;
  await shopper.call('DELETE', `/users/${shopper.id}`);

  const runs = [onPage, ...inTerminals];
  for (const [waterfall, lostContext] of runs) {
    expect(waterfall).toMatchObject({
      holds: true,
      broken: { measures: { calls: 9, rounds: 3 } },
      fixed: { measures: { calls: 9, rounds: 2 } },
    });
    expect(lostContext).toMatchObject({
      holds: true,
      broken: { measures: { orders: 5, jobs: 0 } },
      fixed: { measures: { orders: 5, jobs: 100 } },
    });
  }
  const samples = runs.flat().flatMap(({ broken, fixed }) => [broken.sample.traceId, fixed.sample.traceId]);
  expect(new Set(samples).size).toBe(12);
  expect(onPage[0]!.broken.findings.find(({ rule }) => rule === 'serial-calls')!.traceIds).toHaveLength(5);
});

test('a crowd waits in line, sees its place, and cannot change what runs', async () => {
  const first = await start('swallowed-error', {
    requests: 100_000,
    connections: 1000,
    url: stack.urls.partners,
  });
  const crowd = await Promise.all(Array.from({ length: 30 }, () => start('swallowed-error')));

  expect(new Set(crowd).size).toBe(1);
  expect(await look(crowd[0]!)).toMatchObject({ state: 'queued', place: 1 });
  for (const runId of [first, crowd[0]!]) {
    expect(await resultOf(runId)).toMatchObject({ holds: true, broken: { measures: { failed: 5 } } });
  }
});

test("a lab's page gets its hints and the two real files", async () => {
  const { body } = await workshop('GET', '/labs/waterfall');
  expect(body.hints.length).toBeGreaterThan(1);
  expect(body.file).toBe('labs/waterfall/broken.ts');
  expect(body.compileError).toBeUndefined();
  expect(body.sources.fixed.path).toBe('apps/gateway/src/quotes/gather-offers.ts');
  expect(body.sources.broken).toEqual({
    path: 'labs/waterfall/broken.ts',
    text: expect.stringContaining('export const gatherOffers'),
  });
});

test.for([
  ['POST', '/labs/no-such-lab/runs'],
  ['POST', '/labs/constructor/runs'],
  ['GET', '/labs/..%2Findex'],
  ['GET', '/runs/no-such-run'],
] as const)('%s %s is not found', async ([method, path]) => {
  const { status, headers, body } = await workshop(method, path);
  expect({ status, body }).toMatchObject({ status: 404, body: { status: 404, detail: expect.any(String) } });
  expect(headers.get('content-type')).toContain('application/problem+json');
});
