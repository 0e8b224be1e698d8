import type { MetricSeries } from '@spanlab/doctor';
import { LRUCache } from 'lru-cache';

export const MAX_SERIES_CHARACTERS = 2048;

type Point = Pick<MetricSeries, 'timeMs' | 'value' | 'count'>;

/**
 * The last point of each metric series. The series that has been silent longest leaves first.
 * Replicas of a service share a series here, and the latest point wins. The history keeps them apart.
 */
export class SeriesTable {
  /** Keyed by the JSON of everything but the point, which is also the only copy of it. */
  readonly #points: LRUCache<string, Point>;
  evicted = 0;
  dropped = 0;

  constructor(max: number) {
    this.#points = new LRUCache({
      max,
      dispose: (_point, _key, reason) => {
        if (reason === 'evict') this.evicted++;
      },
    });
  }

  get size(): number {
    return this.#points.size;
  }

  /** Returns how many points had too long a name and attributes, and so were not kept. */
  add(points: MetricSeries[]): number {
    let dropped = 0;
    for (const { name, service, type, unit, attributes, timeMs, value, count } of points) {
      const sorted = Object.entries(attributes).sort(([a], [b]) => (a < b ? -1 : 1));
      const key = JSON.stringify({ name, service, type, unit, attributes: Object.fromEntries(sorted) });
      if (key.length > MAX_SERIES_CHARACTERS) {
        dropped++;
        continue;
      }
      const known = this.#points.get(key);
      if (!known) this.#points.set(key, { timeMs, value, count });
      else if (timeMs >= known.timeMs) Object.assign(known, { timeMs, value, count });
    }
    this.dropped += dropped;
    return dropped;
  }

  list(): MetricSeries[] {
    return [...this.#points].map(([key, point]) => ({ ...JSON.parse(key), ...point }));
  }
}
