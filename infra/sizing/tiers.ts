// `npm run sizing:tiers -w infra`: what the tiers cost and what they lose, for docs/production.md.
// Add `-- cost` or `-- loss` for one table alone.
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from '@spanlab/stack';
import { startTiers } from '@spanlab/stack/production';
import { json } from '../smoke/requests.ts';
import { audit, settle, SPAN_INDICES } from './audit.ts';
import { underLoad } from './load.ts';
import { drainSampler, killRouter, killSampler, stopOpenSearch } from './outages.ts';
import { recordShop } from './recording.ts';
import { cpuSeconds, liveHeapBytes, peakResidentBytes } from './usage.ts';
import { spansIn } from './wire.ts';

const MIX = { leaderboards: 440, quotes: 40, purchases: 10, failedPurchases: 10 };
const DECISION_WAIT_SECONDS = 20;
const COST = { spansPerSecond: 3000, warmUpMs: 60_000, windowMs: 20_000, windows: 3 };
const LOSS_SPANS_PER_SECOND = 1000;
/** A busy service fills the SDK's batches of 512. The recording's are far smaller. */
const SPANS_AN_UPLOAD = 450;

const [only] = process.argv.slice(2);
if (only && only !== 'cost' && only !== 'loss') {
  throw new Error(`There is no table "${only}". Name "cost" or "loss", or nothing for both.`);
}

const pprofPort = await freePort();
const tiers = await startTiers({
  decisionWaitSeconds: DECISION_WAIT_SECONDS,
  samplerOverrides: (host) => ({
    'service::extensions': ['jaeger_storage', 'jaeger_query', 'healthcheckv2', 'pprof'],
    'extensions::pprof::endpoint': `${host}:${pprofPort}`,
  }),
  onProgress: console.error,
});
const { router, samplers, opensearch, urls } = tiers;

const whole = (value: number): string => Math.round(value).toLocaleString('en');
const megabytes = (bytes: number): string => `${whole(bytes / 1e6)} MB`;
const row = (...cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);

function spread(values: number[]): string {
  const sorted = values.toSorted((a, b) => a - b).map(whole);
  return `${sorted[Math.floor(sorted.length / 2)]} (${sorted[0]} to ${sorted.at(-1)})`;
}

/** Protobuf messages that are joined end to end are one message. */
function joined(uploads: Buffer[]): Buffer[] {
  const full: Buffer[] = [];
  let filling = Buffer.alloc(0);
  for (const [index, upload] of uploads.entries()) {
    filling = Buffer.concat([filling, upload]);
    if (spansIn(filling).length < SPANS_AN_UPLOAD && index < uploads.length - 1) continue;
    full.push(filling);
    filling = Buffer.alloc(0);
  }
  return full;
}

/** Of the span indices' primary shards. Their document count is no use: it has every attribute in it. */
async function stored(): Promise<{ spans: number; bytes: number }> {
  const indices = `${urls.opensearch}/${SPAN_INDICES}`;
  const { _all } = await json<{
    _all: { primaries: { store: { size_in_bytes: number }; indexing: { index_total: number } } };
  }>(`${indices}/_stats/store,indexing`);
  return { spans: _all.primaries.indexing.index_total, bytes: _all.primaries.store.size_in_bytes };
}

async function reading(): Promise<
  Record<'router' | 'samplers' | 'opensearch', { spans: number; cpu: number }>
> {
  const accepted = 'otelcol_receiver_accepted_spans';
  return {
    router: { spans: await router.metric(accepted), cpu: cpuSeconds(router) },
    samplers: {
      spans: (await samplers[0].metric(accepted)) + (await samplers[1].metric(accepted)),
      cpu: cpuSeconds(...samplers),
    },
    opensearch: { spans: (await stored()).spans, cpu: cpuSeconds(opensearch) },
  };
}

async function measureCost(uploads: Buffer[]): Promise<void> {
  const [sampler] = samplers;
  const heap = (): Promise<number> => liveHeapBytes(`${sampler.host}:${pprofPort}`);
  const idleHeap = await heap();
  const perCore = { router: [] as number[], samplers: [] as number[], opensearch: [] as number[] };
  const busy = { heap: 0, traces: 0 };
  const startedAt = performance.now();
  const { acknowledged } = await underLoad(urls.router, { uploads, ...COST }, async () => {
    await sleep(COST.warmUpMs);
    for (let window = 0; window < COST.windows; window++) {
      const [before, after] = [await reading(), await sleep(COST.windowMs).then(reading)];
      for (const tier of ['router', 'samplers', 'opensearch'] as const) {
        perCore[tier].push((after[tier].spans - before[tier].spans) / (after[tier].cpu - before[tier].cpu));
      }
    }
    busy.heap = await heap();
    busy.traces = await sampler.metric('otelcol_processor_tail_sampling_sampling_traces_on_memory');
  });
  const seconds = (performance.now() - startedAt) / 1000;
  await settle(tiers);
  const drainedHeap = await heap();
  const waiting =
    (busy.traces * acknowledged.length) / new Set(acknowledged.map(({ traceId }) => traceId)).size;

  // Merged, as a past day's index can be, so that the size does not depend on when it is read.
  await json(`${urls.opensearch}/${SPAN_INDICES}/_flush`);
  await fetch(`${urls.opensearch}/${SPAN_INDICES}/_forcemerge?max_num_segments=1`, { method: 'POST' });
  await json(`${urls.opensearch}/${SPAN_INDICES}/_refresh`);
  await json(`${urls.opensearch}/${SPAN_INDICES}/_flush`);
  const disk = await stored();

  console.log(`Sent ${whole(acknowledged.length)} spans, ${whole(acknowledged.length / seconds)} a second.`);
  console.log(
    `Stored ${whole(disk.spans)}, which is ${((100 * disk.spans) / acknowledged.length).toFixed(1)}%.\n`,
  );
  row('Figure', 'Measured');
  row('---', '--:');
  row('Router: spans a second for each core', spread(perCore.router));
  row('Sampler: spans a second for each core', spread(perCore.samplers));
  row('OpenSearch: stored spans a second for each core', spread(perCore.opensearch));
  row("A sampler's live heap, idle", megabytes(idleHeap));
  row(`The same with ${whole(waiting)} spans waiting`, megabytes(busy.heap));
  row('Live heap for each waiting span', `${whole((busy.heap - drainedHeap) / waiting)} bytes`);
  row("A sampler's peak resident memory", megabytes(peakResidentBytes(sampler)));
  row("The router's peak resident memory", megabytes(peakResidentBytes(router)));
  row('On disk for each stored span, before replicas', `${whole(disk.bytes / disk.spans)} bytes`);
}

async function measureLoss(uploads: Buffer[]): Promise<void> {
  console.log();
  row('Outage', 'Acknowledged', 'Refused', 'In failed traces', 'Lost', 'Stored twice');
  row('---', '--:', '--:', '--:', '--:', '--:');
  const outages = {
    'A sampler is killed, and is back in 10 s': () => killSampler(tiers),
    'OpenSearch stops for a minute': () => stopOpenSearch(tiers),
    'The router is killed with 10,000 spans queued': () => killRouter(tiers, 10_000),
    'A sampler is drained, then restarted': () => drainSampler(tiers),
  };
  for (const [name, outage] of Object.entries(outages)) {
    const ledger = await underLoad(
      urls.router,
      { uploads, spansPerSecond: LOSS_SPANS_PER_SECOND },
      async () => {
        // Until the samplers hold a full decision wait, and have begun to write.
        await sleep(1000 * DECISION_WAIT_SECONDS + 5000);
        await outage();
        await sleep(5000);
      },
    );
    const { due, lost, doubled } = await audit(tiers, ledger);
    row(name, ...[ledger.acknowledged.length, ledger.refused, due.length, lost.length, doubled].map(whole));
  }
}

try {
  const uploads = joined((await recordShop(tiers, MIX)).uploads);
  const spans = uploads.flatMap(spansIn).length;
  const bytes = Buffer.concat(uploads).length;
  console.log(
    `Recorded ${whole(spans)} spans of ${whole(bytes / spans)} bytes, in ${uploads.length} uploads.`,
  );
  await settle(tiers);
  if (only !== 'loss') await measureCost(uploads);
  if (only !== 'cost') await measureLoss(uploads);
} finally {
  await tiers.stop();
}
