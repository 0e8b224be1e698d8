// The main thread beats on a timer. A late beat is a stall, and the lookout thread finds out whose it was.

import { isMainThread, Worker } from 'node:worker_threads';
import { context, type Span } from '@opentelemetry/api';
import { BACKGROUND } from '../export/background.js';
import { contained, notice, warnOnce } from '../notices.js';
import { ownFile } from '../own-file.cjs';
import { processWide } from '../process-wide.js';
import { live } from '../settings/live.js';
import { type Clocks, isDebugging, ownMsBetween, readClocks, stallBetween } from './clocks.js';
import { StallReports } from './report.js';
import { type Culprit, culpritIn, type Sample, stackOf, takeSample } from './samples.js';
import { BEATS, CELLS, type LookoutData, SAMPLER, STUCK_MS, WANTS_STACKS, WATCHED_MS } from './shared.js';

const BEATS_IN_THRESHOLD = 4;
const LONGEST_BEAT_MS = 250;

const watching = processWide<{ thresholdMs: number; stop?(): void }>('stalls', () => ({ thresholdMs: 0 }));

/** Starts, changes or stops the watch, to match the setting. Neither its timer nor its thread holds the process. */
export const watchStalls = contained('Watching for stalls', (): void => {
  const { stallThresholdMs: thresholdMs } = live;
  if (!isMainThread || thresholdMs === watching.thresholdMs) return;
  watching.stop?.();
  watching.thresholdMs = thresholdMs;
  watching.stop = thresholdMs > 0 ? context.with(BACKGROUND, () => watch(thresholdMs)) : undefined;
});

function watch(thresholdMs: number): () => void {
  const beatMs = Math.min(Math.floor(thresholdMs / BEATS_IN_THRESHOLD), LONGEST_BEAT_MS);
  const cells = new Int32Array(new SharedArrayBuffer(CELLS * Int32Array.BYTES_PER_ELEMENT));
  const reports = new StallReports();
  const heldSpans = new WeakSet<Span>();
  // Unset until the first beat: loading the app is no stall.
  let last: Clocks | undefined;
  let samples: Sample[] = [];
  let sampled = readClocks(0);

  const culprit = (): Culprit | undefined => culpritIn(samples, thresholdMs / 2);

  /** Beats. With `ending`, only if that span has stalled the loop. */
  const beat = contained('Reporting a stall', (ending?: Span): void => {
    const now = readClocks(Atomics.load(cells, WATCHED_MS));
    const stall = last && stallBetween(last, now, thresholdMs, beatMs);
    if (ending && !(stall && culprit()?.span === ending)) return;
    Atomics.add(cells, BEATS, 1);
    if (stall) reports.add(stall, culprit);
    [last, sampled, samples] = [now, now, []];
    Atomics.store(cells, WANTS_STACKS, Number(reports.hasRoom));
  });

  /** A handler that blocks and then answers ends its span before the next beat. */
  function reportBeforeEnd(span: Span): void {
    heldSpans.add(span);
    const { end } = span;
    span.end = (...args) => {
      beat(span);
      end.apply(span, args);
    };
  }

  const sampler = contained('Sampling a stall', (isStuck: boolean): void => {
    const now = readClocks(0);
    const runningShare = (now.cpuMs - sampled.cpuMs) / (now.busyMs - sampled.busyMs);
    const sample = takeSample(ownMsBetween(sampled, now), runningShare, sampler);
    sampled = now;
    samples.push(sample);
    if (sample.span?.isRecording() && !heldSpans.has(sample.span)) reportBeforeEnd(sample.span);
    // Nothing can be exported until the loop runs again, and it may never.
    if (isStuck && !isDebugging())
      notice(`The event loop has stalled for ${STUCK_MS / 1000} s:\n${live.redactor.text(stackOf(sample))}`);
  });
  Object.defineProperty(globalThis, Symbol.for(SAMPLER), { value: sampler, configurable: true });

  const timer = setInterval(beat, beatMs).unref();
  const lookout = startLookout({ cells, beatMs });
  return () => {
    clearInterval(timer);
    void lookout?.terminate();
  };
}

function startLookout(workerData: LookoutData): Worker | undefined {
  const without = (reason: string): undefined =>
    void warnOnce('lookout', `Stalls are reported without a stack, and only if they use CPU: ${reason}.`);
  const file = ownFile('stalls/lookout.js');
  if (!file) return without('this package is inside a bundle');
  try {
    // It must not run the app's preloads.
    const lookout = new Worker(file, { workerData, execArgv: [], env: {}, name: 'stall lookout' });
    lookout.on('error', (error) => without(`their thread failed (${String(error)})`)).unref();
    return lookout;
  } catch (error) {
    return without(`a thread cannot be started (${String(error)})`);
  }
}
