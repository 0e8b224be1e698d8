// Reads exported metrics by their numbers, so that an attendee may name them as they like.

/** One series. `count` is a counter's total, or how many values a histogram took. */
export interface Series {
  name: string;
  type: 'counter' | 'histogram';
  unit: string;
  labels: Record<string, string>;
  count: number;
  sum: number;
  bounds: number[];
}

interface Point {
  attributes?: { key: string; value: object }[];
  asInt?: string;
  asDouble?: number;
  count?: string;
  sum?: number;
  explicitBounds?: number[];
}

interface Metric {
  name: string;
  unit?: string;
  sum?: { isMonotonic?: boolean; dataPoints: Point[] };
  histogram?: { dataPoints: Point[] };
}

const BUILT_IN = /^(http\.(server|client)|nodejs|v8js|process\.cpu|system|telemetry)\./;

export function seriesIn(otlpJson: string): Series[] {
  const { resourceMetrics = [] } = JSON.parse(otlpJson) as {
    resourceMetrics?: { scopeMetrics: { metrics: Metric[] }[] }[];
  };
  const metrics = resourceMetrics.flatMap(({ scopeMetrics }) =>
    scopeMetrics.flatMap((scope) => scope.metrics),
  );
  return metrics.flatMap(({ name, unit = '', sum, histogram }) =>
    ((sum?.isMonotonic ? sum : histogram)?.dataPoints ?? []).map((point) => ({
      name,
      type: histogram ? 'histogram' : 'counter',
      unit,
      labels: Object.fromEntries(
        (point.attributes ?? []).map(({ key, value }) => [key, String(Object.values(value)[0])]),
      ),
      count: Number(point.count ?? point.asInt ?? point.asDouble),
      sum: point.sum ?? 0,
      bounds: point.explicitBounds ?? [],
    })),
  );
}

export function isOwn({ name }: Series): boolean {
  return !BUILT_IN.test(name);
}

export function totalOf(series: Series[], field: 'count' | 'sum' = 'count'): number {
  return series.reduce((total, one) => total + one[field], 0);
}

/** Every total that one query could give: of a whole counter, or of one value of one of its labels. */
export function countedTotals(series: Series[]): number[] {
  const keys = (one: Series): string[] => [
    one.name,
    ...Object.entries(one.labels).map((label) => `${one.name} ${label}`),
  ];
  const counters = series.filter(({ type }) => type === 'counter');
  return [...new Set(counters.flatMap(keys))].map((key) =>
    totalOf(counters.filter((one) => keys(one).includes(key))),
  );
}

/** The series of each histogram. */
export function histogramsIn(series: Series[]): Series[][] {
  const histograms = series.filter(({ type }) => type === 'histogram');
  return [...Map.groupBy(histograms, ({ name }) => name).values()];
}
