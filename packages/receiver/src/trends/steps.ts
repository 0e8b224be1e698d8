import type { Period } from '../protocol.js';

export const STEP_MS = 10_000;
export const MOST_MINUTES = 15;
export const STEPS_KEPT = (MOST_MINUTES * 60_000) / STEP_MS;

const startedAtMs = Date.now();

export const stepAt = (timeMs: number): number => Math.floor(timeMs / STEP_MS);

/** The step that a record of this time counts in. None if it is too old, or its sender's clock is far ahead. */
export function keptStepAt(timeMs: number, nowMs: number): number | undefined {
  if (timeMs > nowMs + 60_000) return undefined;
  const step = stepAt(Math.min(timeMs, nowMs));
  return step > stepAt(nowMs) - STEPS_KEPT ? step : undefined;
}

export function lastMinutes(minutes: number, nowMs = Date.now()): Period {
  const steps = (minutes * 60_000) / STEP_MS;
  const fromMs = (stepAt(nowMs) - steps + 1) * STEP_MS;
  const seconds = Math.max(nowMs - Math.max(fromMs, startedAtMs), STEP_MS) / 1000;
  return { fromMs, stepMs: STEP_MS, steps, seconds };
}

export function stepsOf({ fromMs, steps }: Period): number[] {
  return Array.from({ length: steps }, (_, n) => stepAt(fromMs) + n);
}
