/** The stretch of time that a waterfall's width stands for. */
export interface Scale {
  startMs: number;
  durationMs: number;
}

/** Where an interval lies on the scale, in percent of its width. What falls outside is cut off. */
export function place(interval: Scale, scale: Scale): { left: number; width: number } {
  const percent = (ms: number): number =>
    Math.min(100, Math.max(0, ((ms - scale.startMs) / (scale.durationMs || 1)) * 100));
  const left = percent(interval.startMs);
  return { left, width: percent(interval.startMs + interval.durationMs) - left };
}

/** Round numbers of milliseconds from `fromMs` on: at most `most` steps of 1, 2 or 5 times a power of ten. */
export function ticksOf(fromMs: number, durationMs: number, most: number): number[] {
  if (durationMs <= 0) return [fromMs];
  const least = durationMs / most;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = ([1, 2, 5].find((factor) => factor * power >= least) ?? 10) * power;
  const first = Math.ceil(fromMs / step);
  return Array.from({ length: most + 1 }, (_, index) => (first + index) * step).filter(
    (ms) => ms < fromMs + durationMs,
  );
}
