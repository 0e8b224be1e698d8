import type { PathSegment } from '@spanlab/doctor/trace';
import type { ReactNode } from 'react';
import type { Row } from './rows';
import { place, type Scale } from './scale';

// More than this cannot be told apart in one row.
const MOST_SHAPES = 150;
const LEAST_WIDTH = 0.35;

function thinned<T>(items: readonly T[]): T[] {
  const step = Math.ceil(items.length / MOST_SHAPES);
  return items.filter((_, index) => index % step === 0);
}

function rectangle(interval: Scale, scale: Scale, top: number, height: number): string {
  const outside =
    interval.startMs > scale.startMs + scale.durationMs ||
    interval.startMs + interval.durationMs < scale.startMs;
  if (outside) return '';
  const { left, width } = place(interval, scale);
  const shown = Math.max(width, LEAST_WIDTH);
  return `M${Math.min(left, 100 - shown)} ${top}h${shown}v${height}h${-shown}z`;
}

/** A span's bar. A fold draws its repeats from top to bottom: a staircase ran in turn, a block ran together. */
export function RowBar({
  row,
  scale,
  critical,
}: {
  row: Row;
  scale: Scale;
  critical: PathSegment[];
}): ReactNode {
  const repeats = thinned(row.repeats);
  const height = Math.max(10 / repeats.length, 2.5);
  const stride = (10 - height) / Math.max(1, repeats.length - 1);
  return (
    <svg viewBox="0 0 100 14" preserveAspectRatio="none" aria-hidden="true">
      {row.isFold && <path className="extent" d={rectangle(row, scale, 0, 10)} />}
      <path
        className="bar"
        d={repeats.map(({ span }, index) => rectangle(span, scale, index * stride, height)).join('')}
      />
      <path
        className="critical"
        d={critical.map((segment) => rectangle(segment, scale, 11.5, 2.5)).join('')}
      />
    </svg>
  );
}
