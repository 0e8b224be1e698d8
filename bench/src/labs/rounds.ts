import { setTimeout as pause } from 'node:timers/promises';
import {
  formatNumber,
  type Lab,
  type LabStack,
  type LoadResult,
  type Measures,
  observeSide,
  waitUntil,
} from '@spanlab/labs';
import type { BenchOptions } from '../section.js';
import type { Side } from './sides.js';

export interface Round {
  measures: Measures;
  load?: LoadResult;
  /** The lab's conditions that this round did not meet. */
  unmet: string[];
}

export interface SideRounds {
  side: Side;
  rounds: Round[];
}

/** Longer than the services wait before they export a batch. */
const QUIET_MS = 700;

/** A warm-up, then every side once in each round. Each round starts one side later, so none is always first. */
export async function runRounds(
  lab: Lab,
  sides: (Side & { stack: LabStack })[],
  { rounds, requests, connections, signal, progress }: BenchOptions,
): Promise<SideRounds[]> {
  const results = sides.map((side) => ({ side, rounds: [] as Round[] }));
  const runSide = async ({ stack, variant, step, judge }: (typeof sides)[number]): Promise<Round> => {
    const seen = await observeSide(lab, { stack, variant, step, signal, bench: { requests, connections } });
    const unmet = judge(seen).verdicts.flatMap(({ says, met }) => (met ? [] : says));
    await drain(stack, signal);
    return { measures: seen.measures, load: seen.load, unmet };
  };

  // A set-up lab starts new processes for every round, so there is nothing to keep warm.
  for (const side of lab.switches === 'request' ? sides : []) {
    progress(`${lab.id}: warming up ${side.name}`);
    await runSide(side);
  }
  for (let round = 0; round < rounds; round++) {
    const first = round % results.length;
    for (const { side, rounds: done } of [...results.slice(first), ...results.slice(0, first)]) {
      const result = await runSide(side);
      done.push(result);
      const figure = result.load ? `, p50 ${formatNumber(result.load.p50)} ms` : '';
      progress(`${lab.id}: round ${round + 1} of ${rounds}, ${side.name}${figure}`);
    }
  }
  return results;
}

/** Work that is still going on makes spans, so the stack is idle when the inspector receives none. */
async function drain({ urls }: LabStack, signal: AbortSignal): Promise<void> {
  const received = async (): Promise<number> => {
    const response = await fetch(`${urls.inspector}/api/stats`, { signal });
    return ((await response.json()) as { received: { spans: number } }).received.spans;
  };
  const isQuiet = async (): Promise<boolean> => {
    const before = await received();
    await pause(QUIET_MS, undefined, { signal });
    return before === (await received());
  };
  await waitUntil("the last side's backlog to drain", isQuiet, { signal, timeoutMs: 600_000 });
}
