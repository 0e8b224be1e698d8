import { context, ROOT_CONTEXT } from '@opentelemetry/api';
import { logger } from '../logs/logger.js';
import { histogram } from '../metrics/instruments.js';
import { firstAppFrame } from '../spans/callers.js';
import type { Culprit } from './samples.js';

const REPORTS_AT_ONCE = 10;
const NEXT_REPORT_MS = 2000;

export interface Stall {
  durationMs: number;
  /** Far below `durationMs` when the thread waited, as in `execSync`. */
  cpuMs: number;
}

/** Counts every stall, and describes as many as the rate limit allows. */
export class StallReports {
  readonly #durations = histogram('nodejs.eventloop.stall.duration', {
    unit: 's',
    description: 'Stalls of the event loop that were longer than the threshold',
  });
  #allowance = REPORTS_AT_ONCE;
  #allowanceAt = performance.now();
  #unreported = 0;

  get hasRoom(): boolean {
    const now = performance.now();
    this.#allowance = Math.min(REPORTS_AT_ONCE, this.#allowance + (now - this.#allowanceAt) / NEXT_REPORT_MS);
    this.#allowanceAt = now;
    return this.#allowance >= 1;
  }

  add({ durationMs, cpuMs }: Stall, findCulprit: () => Culprit | undefined): void {
    this.#durations.record(durationMs / 1000);
    if (!this.hasRoom) return void this.#unreported++;
    this.#allowance--;

    const { active = ROOT_CONTEXT, span, stack } = findCulprit() ?? {};
    const length = { 'nodejs.eventloop.stall.duration_ms': Math.round(durationMs) };
    const fields = {
      ...length,
      'nodejs.eventloop.stall.cpu_ms': Math.round(cpuMs),
      ...(stack && { ...firstAppFrame(stack), 'code.stacktrace': stack }),
    };
    if (span?.isRecording())
      span.setAttributes(length).addEvent('event loop stall', fields, new Date(Date.now() - durationMs));
    const unreported = this.#unreported > 0 && { 'nodejs.eventloop.stall.unreported': this.#unreported };
    this.#unreported = 0;
    context.with(active, () => logger.warn({ ...fields, ...unreported }, 'The event loop stalled'));
  }
}
