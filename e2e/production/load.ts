import { waitFor } from '@spanlab/stack';
import type { Tiers } from '@spanlab/stack/production';
import type { Load } from '../../infra/sizing/load.ts';
import { recordShop } from '../../infra/sizing/recording.ts';

/**
 * Mostly failed purchases, with each trace whole in one upload, so that only a queue can lose a span. An outage between
 * two parts of a trace can also split it, which no queue prevents: `npm run sizing:tiers -w infra` counts those too.
 */
export async function wholeTraces(tiers: Tiers): Promise<Load> {
  const { uploads } = await recordShop(tiers, {
    leaderboards: 10,
    quotes: 0,
    purchases: 0,
    failedPurchases: 20,
  });
  // Protobuf messages that are joined end to end are one message.
  return { uploads: [Buffer.concat(uploads)], spansPerSecond: 500 };
}

/** Waits until the first sampler has taken another thousand spans. */
export async function flowing({ samplers: [sampler] }: Tiers) {
  const accepted = () => sampler.metric('otelcol_receiver_accepted_spans');
  const before = await accepted();
  await waitFor('spans to reach the sampler', async () => (await accepted()) >= before + 1000);
}
