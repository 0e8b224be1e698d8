import type { Span } from '../../model.js';

/** The index of the last item that had started by `timeMs`, or -1. The items are in order of start. */
export function lastStartedBy(items: readonly { span: Span }[], timeMs: number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((items[middle] as { span: Span }).span.startMs <= timeMs) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
