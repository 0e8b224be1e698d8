import { waitFor } from '@spanlab/stack';
import { startTiers, type Tiers } from '@spanlab/stack/production';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { audit } from '../../infra/sizing/audit.ts';
import { underLoad, type Load } from '../../infra/sizing/load.ts';
import { drainSampler, killRouter, killSampler, stopOpenSearch } from '../../infra/sizing/outages.ts';
import { json } from '../../infra/smoke/requests.ts';
import { flowing, wholeTraces } from './load.ts';

let tiers: Tiers;
let load: Load;

beforeAll(async () => {
  tiers = await startTiers({ decisionWaitSeconds: 5, onProgress: console.log });
  load = await wholeTraces(tiers);
});

afterAll(() => tiers?.stop());

/** Runs `outage` in the middle of a load, and counts afterwards. */
async function across(outage: () => Promise<unknown>) {
  const ledger = await underLoad(tiers.urls.router, load, async () => {
    await flowing(tiers);
    await outage();
    await flowing(tiers);
  });
  const counted = await audit(tiers, ledger);
  expect(counted.due.length).toBeGreaterThan(2000);
  return { ...counted, refused: ledger.refused };
}

test('a killed sampler loses the traces that it held, and none that were sent after its death', async () => {
  let diedAt = 0;
  const { lost, refused } = await across(async () => (diedAt = await killSampler(tiers)));
  expect(refused).toBe(0);
  expect(lost.length).toBeGreaterThan(0);
  expect(lost.filter(({ sentAt }) => sentAt > diedAt)).toHaveLength(0);
});

test('what waits for a dead sampler goes to the other, once the dead one leaves the list', async () => {
  const [dead, living] = tiers.samplers;
  await dead.kill('SIGKILL');
  try {
    const ledger = await underLoad(tiers.urls.router, load, async () => {
      await waitFor(
        'a backlog',
        async () => (await tiers.router.metric('otelcol_exporter_queue_size')) > 2000,
      );
      await tiers.list([living]);
    });
    const { due, lost } = await audit(tiers, ledger);
    expect(due.length).toBeGreaterThan(1000);
    expect(lost).toHaveLength(0);
  } finally {
    await dead.restart();
    await tiers.list(tiers.samplers);
  }
});

test('a minute without OpenSearch loses no span, and no log line is acknowledged meanwhile', async () => {
  const line = { resourceLogs: [{ scopeLogs: [{ logRecords: [{ body: { stringValue: 'Hello' } }] }] }] };
  const log = () => json(`${tiers.urls.logs}/v1/logs`, line);
  const { lost, refused } = await across(() =>
    Promise.all([
      stopOpenSearch(tiers),
      waitFor('OpenSearch to end', () => !tiers.opensearch.pid).then(() =>
        expect(log()).rejects.toThrow('answered 5'),
      ),
    ]),
  );
  expect(refused).toBe(0);
  expect(lost).toHaveLength(0);
  await log();
});

test('a killed router loses nothing that it acknowledged', async () => {
  const { lost } = await across(() => killRouter(tiers, 4000));
  expect(lost).toHaveLength(0);
});

test('a sampler that is drained before its restart loses nothing', async () => {
  const { lost, refused } = await across(() => drainSampler(tiers));
  expect(refused).toBe(0);
  expect(lost).toHaveLength(0);
});
