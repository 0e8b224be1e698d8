// What the main thread and the lookout thread share.

/** The places in their shared memory. */
export const BEATS = 0;
/** The milliseconds for which the lookout has been running. It stands still while the process is suspended. */
export const WATCHED_MS = 1;
/** 1 while a stack would be reported. */
export const WANTS_STACKS = 2;
export const CELLS = 3;

/** The main thread's function that notes where it is, as `globalThis[Symbol.for(SAMPLER)]`. */
export const SAMPLER = 'spanlab.telemetry.stall';

/** A stall is told of while it lasts once it is this long: it may never end. */
export const STUCK_MS = 10_000;

export interface LookoutData {
  cells: Int32Array;
  /** The time between two beats of the main thread. */
  beatMs: number;
}
