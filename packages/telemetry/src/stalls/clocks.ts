import { openSync, readSync } from 'node:fs';
import { performance } from 'node:perf_hooks';
import type { Stall } from './report.js';

/** A reading of the clocks that tell a stall from a pause. */
export interface Clocks {
  /** The time for which the event loop has not been waiting for events. */
  busyMs: number;
  cpuMs: number;
  /** The time for which the thread could have run, and had no processor. Only Linux tells. */
  queuedMs: number;
  /** The lookout's running time, as a 32-bit number that wraps around. */
  watchedMs: number;
}

let schedule: { file: number; text: Buffer } | false | undefined;

function queuedMs(): number {
  if (schedule === false) return 0;
  try {
    schedule ??= { file: openSync('/proc/thread-self/schedstat', 'r'), text: Buffer.alloc(64) };
    const { file, text } = schedule;
    return (
      Number(text.toString('latin1', 0, readSync(file, text, 0, text.length, 0)).split(' ')[1]) / 1e6 || 0
    );
  } catch {
    schedule = false;
    return 0;
  }
}

export function readClocks(watchedMs: number): Clocks {
  // Node has a thread's own figure from 22.19 on.
  const { user, system } = process.threadCpuUsage?.() ?? process.cpuUsage();
  const busyMs = performance.eventLoopUtilization().active;
  return { busyMs, cpuMs: (user + system) / 1000, queuedMs: queuedMs(), watchedMs };
}

/** The time between two readings that the app's code accounts for, and a busy machine does not. */
export function ownMsBetween(from: Clocks, to: Clocks): number {
  const busyMs = to.busyMs - from.busyMs;
  return Math.min(busyMs, Math.max(to.cpuMs - from.cpuMs, busyMs - (to.queuedMs - from.queuedMs)));
}

export function isDebugging(): boolean {
  return process.features.inspector && process.getBuiltinModule('node:inspector').url() !== undefined;
}

/**
 * The stall between two readings, if there was one. A suspended process uses no processor and its lookout sleeps
 * too. At a breakpoint only the main thread stops, so under a debugger only time on the processor counts.
 * `stepMs` is how far the lookout's clock may be behind.
 */
export function stallBetween(
  from: Clocks,
  to: Clocks,
  thresholdMs: number,
  stepMs: number,
): Stall | undefined {
  const ownMs = ownMsBetween(from, to);
  if (ownMs < thresholdMs) return undefined;
  const busyMs = to.busyMs - from.busyMs;
  const cpuMs = Math.min(to.cpuMs - from.cpuMs, busyMs);
  const watchedMs = (to.watchedMs - from.watchedMs) | 0;
  const durationMs = Math.min(busyMs, Math.max(cpuMs, watchedMs > 0 ? watchedMs + stepMs : 0));
  // What is left of a suspension is the lookout's allowance for a late wake.
  const wasPaused = cpuMs < thresholdMs && durationMs < busyMs / 2;
  if (durationMs < thresholdMs || wasPaused || (cpuMs < ownMs / 2 && isDebugging())) return undefined;
  return { durationMs, cpuMs };
}
