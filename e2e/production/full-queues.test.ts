import { waitFor } from '@spanlab/stack';
import { startTiers, type Tiers } from '@spanlab/stack/production';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { audit } from '../../infra/sizing/audit.ts';
import { underLoad, type Load } from '../../infra/sizing/load.ts';
import { flowing, wholeTraces } from './load.ts';

let tiers: Tiers;
let load: Load;

beforeAll(async () => {
  // Limits that a light load reaches in seconds.
  const samplerOverrides = () => ({
    'exporters::jaeger_storage_exporter::queue::queue_size': 500,
    'processors::tail_sampling::num_traces': 300,
  });
  tiers = await startTiers({ decisionWaitSeconds: 5, samplerOverrides, onProgress: console.log });
  load = await wholeTraces(tiers);
});

afterAll(() => tiers?.stop());

test('when OpenSearch hangs and the samplers are full, spans wait in the router and none is lost', async () => {
  const ledger = await underLoad(tiers.urls.router, load, async () => {
    await flowing(tiers);
    await tiers.opensearch.kill('SIGSTOP');
    await waitFor(
      'spans to back up into the router',
      async () => (await tiers.router.metric('otelcol_exporter_queue_size')) > 5000,
    ).finally(() => tiers.opensearch.kill('SIGCONT'));
  });
  const { due, lost } = await audit(tiers, ledger);
  expect(due.length).toBeGreaterThan(5000);
  expect(lost).toHaveLength(0);
});
