import type { BenchOptions, BenchSection } from '../section.js';
import { startStockDatabase } from './database.js';
import { format } from './figures.js';
import { runOutage, type Outage } from './outage.js';
import { makePlan } from './plan.js';
import { startReceiver } from './receiver/receiver.js';
import { report } from './report.js';
import { takeSample, type Sample } from './round.js';
import { SETUPS } from './setups.js';

/** Measures what each way of adding telemetry costs one Nest app. */
export async function run(options: BenchOptions): Promise<BenchSection> {
  const { signal, progress } = options;
  const plan = makePlan(options, process.env);
  const needsDatabase = plan.routes.some(({ id }) => id === 'database');
  await using database = needsDatabase ? await startStockDatabase(signal) : undefined;
  await using receiver = await startReceiver();
  const shared = { receiverPort: receiver.port, databaseUrl: database?.url, flags: plan.flags, signal };

  const samples: Sample[] = [];
  for (let round = 0; round < plan.rounds && plan.routes.length > 0; round++) {
    const first = round % plan.setups.length;
    for (const setup of [...plan.setups.slice(first), ...plan.setups.slice(0, first)]) {
      progress(`Overhead, round ${round + 1} of ${plan.rounds}: ${SETUPS[setup].label}`);
      samples.push(await takeSample(plan, round, { ...shared, setup }, receiver));
    }
  }

  let outage: Outage | undefined;
  if (plan.outageSpans > 0) {
    progress(`Overhead: ${format(plan.outageSpans)} spans with the collector down`);
    outage = await runOutage(plan, { ...shared, setup: 'ours' }, receiver);
  }
  return report(plan, samples, outage);
}
