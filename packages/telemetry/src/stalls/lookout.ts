// The program of a worker thread. When the main thread stops beating, it interrupts it to take a sample.
import { workerData } from 'node:worker_threads';
import { BEATS, type LookoutData, SAMPLER, STUCK_MS, WANTS_STACKS, WATCHED_MS } from './shared.js';

const { cells, beatMs } = workerData as LookoutData;
/** A sleep that is longer than asked for by more than this was a suspension. */
const OVERSLEEP_MS = 50;
/** The waits between samples grow with the stall, so that a long one costs few. */
const SAMPLE_GROWTH = 1.25;

/** The session is within the process and opens no port. Left open, it would hold up the process's exit. */
function interrupt(isStuck: boolean): void {
  try {
    const session = new (process.getBuiltinModule('node:inspector').Session)();
    session.connectToMainThread();
    const expression = `globalThis[Symbol.for('${SAMPLER}')](${isStuck})`;
    session.post('Runtime.evaluate', { expression, silent: true, disableBreaks: true });
    session.disconnect();
  } catch {
    // This Node has no inspector, or may not use it. Stalls are then reported without a stack.
  }
}

let lastAt = performance.now();
let lastBeat = 0;
let quietMs = 0;
let nextSampleMs = 0;

setInterval(() => {
  const now = performance.now();
  const elapsedMs = Math.round(Math.min(now - lastAt, beatMs + OVERSLEEP_MS));
  lastAt = now;
  Atomics.add(cells, WATCHED_MS, elapsedMs);

  const beat = Atomics.load(cells, BEATS);
  if (beat !== lastBeat || beat === 0) {
    [lastBeat, quietMs, nextSampleMs] = [beat, 0, 1.5 * beatMs];
    return;
  }
  const isStuck = quietMs < STUCK_MS && quietMs + elapsedMs >= STUCK_MS;
  quietMs += elapsedMs;
  if (!isStuck && (quietMs < nextSampleMs || quietMs > STUCK_MS || !Atomics.load(cells, WANTS_STACKS)))
    return;
  nextSampleMs = quietMs * SAMPLE_GROWTH;
  interrupt(isStuck);
}, beatMs);
