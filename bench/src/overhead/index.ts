import type { BenchOptions, BenchSection } from '../section.js';
import { startStockDatabase } from './database.js';
import { format } from './figures.js';
import { runOutage, type Outage } from './outage.js';
import { installPeers } from './peers.js';
import { makePlan } from './plan.js';
import { report } from './report/report.js';
import { runRound, type Run, type Sample } from './round.js';
import { SETUPS } from './setups.js';
import { checkTrees } from './trees/check.js';

/** Measures what each way of adding telemetry costs one Nest app. */
export async function run(options: BenchOptions): Promise<BenchSection> {
  const { signal, progress } = options;
  const plan = makePlan(options, process.env);
  const setups = plan.starts.most > 0 ? plan.setups : [];
  if (setups.some((id) => SETUPS[id].isOnDemand)) await installPeers(options);
  const routes = plan.routes.map(({ id }) => id);
  await using database = routes.includes('database') ? await startStockDatabase(signal) : undefined;
  const shared = { databaseUrl: database?.url, flags: plan.flags, signal };

  const state: Run = { plan, options: shared, trees: {}, rates: {} };
  for (const id of setups.filter((setup) => setup !== 'none')) {
    progress(`Overhead: checking the traces of ${SETUPS[id].label}`);
    const checked = routes.length > 0 ? routes : ['plain' as const];
    state.trees[id] = await checkTrees(SETUPS[id], checked, { ...shared, flags: [] });
  }

  const samples: Sample[] = [];
  for (let round = 0; round < plan.rounds && setups.length > 0; round++) {
    const say = (step: string): void => progress(`Overhead, round ${round + 1} of ${plan.rounds}: ${step}`);
    samples.push(...(await runRound(state, round, say)));
  }

  let outage: Outage | undefined;
  if (plan.outageSpans > 0) {
    progress(`Overhead: ${format(plan.outageSpans)} spans with the collector down`);
    outage = await runOutage(plan, { ...shared, setup: SETUPS.ours });
  }
  return report({ plan, samples, outage, trees: state.trees });
}
