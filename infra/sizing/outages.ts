// What goes wrong while a load runs. The tests and the figures share these, and each leaves every tier running again.
// The sleeps are the lengths of the outages.
import { setTimeout as sleep } from 'node:timers/promises';
import { waitFor } from '@spanlab/stack';
import type { Tiers } from '@spanlab/stack/production';

/** Sends SIGKILL, and a new sampler takes the address 10 s later. Returns the time of death, by `performance.now()`. */
export async function killSampler({ samplers: [sampler] }: Tiers): Promise<number> {
  await sampler.kill('SIGKILL');
  const diedAt = performance.now();
  await sleep(10_000);
  await sampler.restart();
  return diedAt;
}

/** Takes a sampler off the list, lets it decide and write what it holds, and only then restarts it. */
export async function drainSampler(tiers: Tiers): Promise<void> {
  const [leaving, staying] = tiers.samplers;
  await tiers.list([staying]);
  await sleep(1000 * tiers.decisionWaitSeconds);
  await waitFor('the sampler to hold nothing', async () => {
    const undecided = await leaving.metric('otelcol_processor_tail_sampling_sampling_traces_on_memory');
    return undecided + (await leaving.metric('otelcol_exporter_queue_size')) === 0;
  });
  await leaving.restart();
  await tiers.list(tiers.samplers);
}

/** Sends SIGTERM, and starts it again a minute after it has ended. */
export async function stopOpenSearch({ opensearch }: Tiers): Promise<void> {
  await opensearch.kill('SIGTERM');
  await sleep(60_000);
  await opensearch.restart();
}

/** Sends SIGKILL while the router has a backlog, which it gets from samplers that are frozen meanwhile. */
export async function killRouter({ router, samplers }: Tiers, backlog: number): Promise<void> {
  for (const sampler of samplers) await sampler.kill('SIGSTOP');
  try {
    await waitFor('a backlog', async () => (await router.metric('otelcol_exporter_queue_size')) >= backlog);
    await router.kill('SIGKILL');
    await router.restart();
  } finally {
    for (const sampler of samplers) await sampler.kill('SIGCONT');
  }
}
