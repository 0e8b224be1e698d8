import { setTimeout as sleep } from 'node:timers/promises';
import { median } from '@spanlab/labs';
import type { Stack } from '@spanlab/stack';
import { familyOf, listProcesses, proportional, totalMegabytes } from '../memory/processes.js';

const SAMPLES = 120;

/** Megabytes by process, at even steps through the run. */
export type MemorySeries = Record<string, number[]>;

export interface Growth {
  name: string;
  /** Medians, in megabytes, of the third and of the last fifth of the run. */
  warm: number;
  end: number;
  peak: number;
  flat: boolean;
}

export const FLAT = { share: 0.1, megabytes: 10 };

export async function sampleMemory(stack: Stack, seconds: number, until: AbortSignal): Promise<MemorySeries> {
  const series: MemorySeries = {};
  while (!until.aborted) {
    const processes = await listProcesses();
    for (const [name, pid] of Object.entries(stack.pids)) {
      if (!pid) continue;
      const family = await Promise.all(familyOf(pid, processes).map(proportional));
      (series[name] ??= []).push(Math.round(totalMegabytes(family)));
    }
    await sleep((seconds * 1000) / SAMPLES, undefined, { signal: until }).catch(() => undefined);
  }
  return series;
}

/** The first two fifths are the warm-up. Medians see past the sawtooth of garbage collection. */
export function growthOf(name: string, samples: number[]): Growth {
  const medianOfFifth = (fifth: number): number => {
    const part = samples.slice(
      Math.floor((samples.length * (fifth - 1)) / 5),
      Math.ceil((samples.length * fifth) / 5),
    );
    return median(part);
  };
  const [warm, end] = [medianOfFifth(3), medianOfFifth(5)];
  const flat = end - warm <= Math.max(warm * FLAT.share, FLAT.megabytes);
  return { name, warm, end, peak: Math.max(...samples), flat };
}
