import { appsNeeded, formatNumber, type Lab } from '@spanlab/labs';
import { type Stack, startStack } from '@spanlab/stack';
import type { BenchOptions, BenchSection } from '../section.js';
import { summarize } from './figures.js';
import { runRounds } from './rounds.js';
import { toSection } from './section.js';
import { planSides, type Seed } from './sides.js';

/** Measures one lab on a new stack, so that no lab inherits another's data, heap or backlog. */
export async function measureLab(lab: Lab, options: BenchOptions): Promise<BenchSection> {
  const { signal, progress, players = 500, items = 200_000 } = options;
  const stacks = new Map<number, Stack>();
  const sides = planSides(lab);
  try {
    for (const scale of new Set(sides.map((side) => side.scale))) {
      const seed: Seed = { players: players * scale, items: items * scale };
      const size = `${formatNumber(seed.players)} players and ${formatNumber(seed.items)} items`;
      progress(`${lab.id}: starting a stack${lab.benchmark?.scale ? ` with ${size}` : ''}`);
      stacks.set(scale, await startStack({ freePorts: true, apps: appsNeeded([lab]), seed, signal }));
    }
    const staged = sides.map((side) => ({ ...side, stack: (stacks.get(side.scale) as Stack).info }));
    const measured = await runRounds(lab, staged, options);
    return toSection(lab, measured.map(summarize), { players, items });
  } finally {
    await Promise.all([...stacks.values()].map((stack) => stack.stop()));
  }
}
