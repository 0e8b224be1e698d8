import type { HrTime } from '@opentelemetry/api';
import type { DataPoint, ExponentialHistogram, Histogram, MetricData } from '@opentelemetry/sdk-metrics';

export type Point = DataPoint<number | Histogram | ExponentialHistogram>;
type Buckets = ExponentialHistogram['positive'];

/** The SDK's own limit on the buckets of an exponential histogram. */
const MOST_BUCKETS = 160;

/** Makes one point of those with equal attributes. A backend would refuse the repeats, or keep only one. */
export function mergePoints(points: Point[], metric: MetricData): Point[] {
  const merged = new Map<string, Point>();
  for (const point of points) {
    const series = seriesOf(point);
    const other = merged.get(series);
    merged.set(series, other ? merge(other, point, 'isMonotonic' in metric) : point);
  }
  return [...merged.values()];
}

function seriesOf({ attributes, value }: Point): string {
  const sorted = Object.entries(attributes).sort(([a], [b]) => (a < b ? -1 : 1));
  const bounds = typeof value === 'object' && 'buckets' in value ? value.buckets.boundaries : undefined;
  return JSON.stringify([sorted, bounds], (_key, item: unknown) =>
    typeof item === 'bigint' ? String(item) : item,
  );
}

function merge(a: Point, b: Point, isSum: boolean): Point {
  const startTime = isBefore(b.startTime, a.startTime) ? b.startTime : a.startTime;
  const latest = isBefore(b.endTime, a.endTime) ? a : b;
  if (typeof a.value === 'number')
    return { ...latest, startTime, value: isSum ? a.value + Number(b.value) : latest.value };
  const value =
    'buckets' in a.value
      ? mergeExplicit(a.value, b.value as Histogram)
      : mergeExponential(a.value, b.value as ExponentialHistogram);
  return { ...latest, startTime, value };
}

function isBefore(a: HrTime, b: HrTime): boolean {
  return (a[0] - b[0] || a[1] - b[1]) < 0;
}

type Totals = Pick<Histogram, 'count' | 'sum' | 'min' | 'max'>;

function mergeTotals(a: Totals, b: Totals): Totals {
  const both = (field: keyof Totals, join: (x: number, y: number) => number): number | undefined =>
    a[field] === undefined || b[field] === undefined ? (a[field] ?? b[field]) : join(a[field], b[field]);
  return {
    count: a.count + b.count,
    sum: both('sum', (x, y) => x + y),
    min: both('min', Math.min),
    max: both('max', Math.max),
  };
}

function mergeExplicit(a: Histogram, b: Histogram): Histogram {
  const counts = a.buckets.counts.map((count, at) => count + (b.buckets.counts[at] ?? 0));
  return { ...mergeTotals(a, b), buckets: { boundaries: a.buckets.boundaries, counts } };
}

/** Each step down in scale joins neighbouring buckets, so both are taken to a scale where they fit together. */
function mergeExponential(a: ExponentialHistogram, b: ExponentialHistogram): ExponentialHistogram {
  const filled = (side: 'positive' | 'negative', scale: number): [index: number, count: number][] =>
    [a, b].flatMap((histogram) =>
      histogram[side].bucketCounts.flatMap((count, at): [number, number][] =>
        count > 0 ? [[(histogram[side].offset + at) >> (histogram.scale - scale), count]] : [],
      ),
    );
  const width = (buckets: [number, number][]): number =>
    Math.max(...buckets.map(([index]) => index)) - Math.min(...buckets.map(([index]) => index)) + 1;

  // One that has only zeros reports a scale of 0, and has no buckets to fit.
  const scales = [a, b].filter(({ count, zeroCount }) => count > zeroCount).map(({ scale }) => scale);
  let scale = scales.length > 0 ? Math.min(...scales) : 0;
  while (Math.max(width(filled('positive', scale)), width(filled('negative', scale))) > MOST_BUCKETS) scale--;

  function joined(side: 'positive' | 'negative'): Buckets {
    const buckets = filled(side, scale);
    if (buckets.length === 0) return { offset: 0, bucketCounts: [] };
    const offset = Math.min(...buckets.map(([index]) => index));
    const bucketCounts = Array<number>(width(buckets)).fill(0);
    for (const [index, count] of buckets)
      bucketCounts[index - offset] = (bucketCounts[index - offset] ?? 0) + count;
    return { offset, bucketCounts };
  }
  const zeroCount = a.zeroCount + b.zeroCount;
  return {
    ...mergeTotals(a, b),
    scale,
    zeroCount,
    positive: joined('positive'),
    negative: joined('negative'),
  };
}
