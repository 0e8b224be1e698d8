type Matchers = string[];

/** A metric, narrowed by the dashboard's service and instance filters. */
export function series(metric: string, ...matchers: Matchers): string {
  return `${metric}{${['service=~"$service"', 'instance=~"$instance"', ...matchers].join(', ')}}`;
}

function sum(by: string, expression: string): string {
  return by ? `sum by (${by}) (${expression})` : `sum(${expression})`;
}

export function current(metric: string, by: string, ...matchers: Matchers): string {
  return sum(by, series(metric, ...matchers));
}

export function perSecond(counter: string, by: string, ...matchers: Matchers): string {
  return sum(by, `rate(${series(counter, ...matchers)}[$__rate_interval])`);
}

/** For events too rare to read by the second. */
export function perMinute(counter: string, by: string, ...matchers: Matchers): string {
  return `60 * ${sum(by, `rate(${series(counter, ...matchers)}[1m])`)}`;
}

/** How much a counter grew over the dashboard's time range. */
export function total(counter: string, by: string, ...matchers: Matchers): string {
  return sum(by, `increase(${series(counter, ...matchers)}[$__range])`);
}

/** Over a minute, since a shorter window of workshop traffic holds too few requests for a quantile. */
export function quantile(share: number, histogram: string, by: string, ...matchers: Matchers): string {
  const buckets = `rate(${series(`${histogram}_bucket`, ...matchers)}[1m])`;
  return `histogram_quantile(${share}, ${sum(by ? `${by}, le` : 'le', buckets)})`;
}

/** The share of a counter's rate that `matcher` selects: zero, not empty, while nothing matches. */
export function share(counter: string, by: string, matcher: string, ...matchers: Matchers): string {
  const all = perSecond(counter, by, ...matchers);
  return `(${perSecond(counter, by, matcher, ...matchers)} or ${all} * 0) / ${all}`;
}
