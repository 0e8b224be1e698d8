import type { Span } from '../../model.js';

type Timeline = readonly { span: Span }[];

/** How many items at the start pass `isEarly`. Those that pass must all come before those that do not. */
export function countEarly(items: Timeline, isEarly: (span: Span) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isEarly((items[middle] as { span: Span }).span)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The index of the last item that had started by `timeMs`, or -1. The items are in order of start. */
export function lastStartedBy(items: Timeline, timeMs: number): number {
  return countEarly(items, ({ startMs }) => startMs <= timeMs) - 1;
}
