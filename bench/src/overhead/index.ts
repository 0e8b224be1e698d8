import type { BenchOptions, BenchSection } from '../section.js';
import { startStockDatabase } from './database.js';
import { format } from './figures.js';
import { runOutage, type Outage } from './outage.js';
import { makePlan } from './plan.js';
import { report } from './report.js';
import { runRound, type Sample } from './round.js';

/** Measures what each way of adding telemetry costs one Nest app. */
export async function run(options: BenchOptions): Promise<BenchSection> {
  const { signal, progress } = options;
  const plan = makePlan(options, process.env);
  const needsDatabase = plan.routes.some(({ id }) => id === 'database');
  await using database = needsDatabase ? await startStockDatabase(signal) : undefined;
  const shared = { databaseUrl: database?.url, flags: plan.flags, signal };

  const samples: Sample[] = [];
  for (let round = 0; round < plan.rounds && plan.routes.length > 0; round++) {
    const say = (step: string): void => progress(`Overhead, round ${round + 1} of ${plan.rounds}: ${step}`);
    samples.push(...(await runRound(plan, round, shared, say)));
  }

  let outage: Outage | undefined;
  if (plan.outageSpans > 0) {
    progress(`Overhead: ${format(plan.outageSpans)} spans with the collector down`);
    outage = await runOutage(plan, { ...shared, setup: 'ours' });
  }
  return report(plan, samples, outage);
}
