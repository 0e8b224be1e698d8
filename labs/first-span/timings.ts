import { AsyncLocalStorage } from 'node:async_hooks';
import type { World } from '../../apps/leaderboard/src/database/world.js';

/** When one step ran, in milliseconds since the epoch. */
export interface Timing {
  step: string;
  startMs: number;
  endMs: number;
}

export const exporting = new AsyncLocalStorage<{ world: World; timings: Timing[] }>();

export function worldOfRequest(): World {
  const world = exporting.getStore()?.world;
  if (!world) throw new Error('The steps of an export run only inside its request.');
  return world;
}

export function timed<Args extends unknown[], Result>(
  step: string,
  work: (...args: Args) => Result,
): (...args: Args) => Result {
  return (...args) => {
    const timing = { step, startMs: Date.now(), endMs: Date.now() };
    exporting.getStore()?.timings.push(timing);
    const end = (): unknown => (timing.endMs = Date.now());
    const result = work(...args);
    end();
    return result instanceof Promise ? (result.finally(end) as Result) : result;
  };
}
