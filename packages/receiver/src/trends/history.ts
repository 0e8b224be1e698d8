import type { MetricSeries } from '@spanlab/doctor';
import type { Accumulation } from '@spanlab/doctor/internal';
import { LRUCache } from 'lru-cache';
import type { MetricNames, MetricTrend, Period } from '../protocol.js';
import { MAX_SERIES_CHARACTERS } from '../store/series.js';
import { keptStepAt, STEP_MS, STEPS_KEPT, stepsOf } from './steps.js';

const MOST_SERIES = 4000;
const MOST_LINES = 10;
/** A total that began longer ago than this says nothing about the present step. */
const NEW_SERIES_MS = 70_000;

type Point = Pick<MetricSeries, 'timeMs' | 'value' | 'count'> & { startMs: number };

interface Series extends Pick<MetricSeries, 'name' | 'service' | 'unit' | 'attributes'> {
  instance: string;
  shows: MetricTrend['shows'];
  last?: Point;
  /** For each step kept: its number, and the two parts of the ratio that is its value. */
  slots: Float64Array;
}

/** The last minutes of each metric series. The series that has been silent longest leaves first. */
export class MetricHistory {
  readonly #series = new LRUCache<string, Series>({ max: MOST_SERIES });

  add(points: MetricSeries[], accumulations: Accumulation[], nowMs = Date.now()): void {
    for (const [index, point] of points.entries()) {
      const { name, service, type, unit, timeMs, value, count } = point;
      const { instance, kind, startMs } = accumulations[index] as Accumulation;
      const step = keptStepAt(timeMs, nowMs);
      const sorted = Object.entries(point.attributes).sort(([a], [b]) => (a < b ? -1 : 1));
      const key = JSON.stringify([name, service, instance, type, unit, sorted]);
      if (step === undefined || key.length > MAX_SERIES_CHARACTERS || !Number.isFinite(value)) continue;

      let series = this.#series.get(key);
      if (!series) {
        const shows = count !== undefined ? 'mean' : kind === 'level' ? 'value' : 'rate';
        const [attributes, slots] = [Object.fromEntries(sorted), new Float64Array(3 * STEPS_KEPT)];
        this.#series.set(key, (series = { name, service, unit, attributes, instance, shows, slots }));
      }
      // A retry, or an upload that another overtook.
      if (series.last && timeMs <= series.last.timeMs) continue;
      const now = { timeMs, value, count, startMs };
      const ratio = ratioOf(now, series, kind);
      series.last = now;
      if (ratio) record(series.slots, step, ratio);
    }
  }

  names(period: Period, service?: string): MetricNames {
    const byName = Map.groupBy(this.#activeIn(period, service), ({ name }) => name);
    const metrics = [...byName].map(([name, { length }]) => ({ name, series: length }));
    return { metrics: metrics.sort((a, b) => a.name.localeCompare(b.name)) };
  }

  trend(period: Period, name: string, service?: string): MetricTrend {
    const named = this.#activeIn(period, service).filter((series) => series.name === name);
    const { unit = '', shows = 'value' } = named[0] ?? {};
    // Two services may give one name to different things, which cannot share an axis.
    const alike = named.filter((series) => series.unit === unit && series.shows === shows);
    const steps = stepsOf(period);
    const lines = alike
      .map(({ service, instance, attributes, slots }) => {
        const values = steps.map((step) => valueAt(slots, step));
        const peak = Math.max(...values.map((value) => Math.abs(value ?? 0)));
        return { peak, line: { service, instance, attributes, values } };
      })
      .sort((a, b) => b.peak - a.peak)
      .slice(0, MOST_LINES)
      .map(({ line }) => line);
    return { period, name, unit, shows, series: named.length, lines };
  }

  #activeIn({ fromMs }: Period, wanted?: string): Series[] {
    return [...this.#series.values()].filter(
      ({ last, service }) => (last?.timeMs ?? 0) >= fromMs && (!wanted || service === wanted),
    );
  }
}

type Ratio = [amount: number, per: number];

/** What a point adds to its step: a level, an increase over seconds, or a sum over a count. */
function ratioOf(point: Point, { last, shows }: Series, kind: Accumulation['kind']): Ratio | undefined {
  if (kind === 'level') return [point.value, 1];
  const hasRestarted = last && (point.count ?? point.value) < (last.count ?? last.value);
  const isContinued = kind === 'total' && last && !hasRestarted && point.startMs <= last.timeMs;
  const before = isContinued ? last : { value: 0, count: 0, timeMs: point.startMs || (last?.timeMs ?? 0) };
  const elapsedMs = point.timeMs - before.timeMs;
  if (!isContinued && elapsedMs > NEW_SERIES_MS) return undefined;

  const amount = point.value - before.value;
  if (shows === 'mean') return [amount, (point.count ?? 0) - (before.count ?? 0)];
  // A series begins at its first event, and one event in a millisecond is no rate of a thousand.
  return [amount, (last ? elapsedMs : Math.max(elapsedMs, STEP_MS)) / 1000];
}

function record(slots: Float64Array, step: number, [amount, per]: Ratio): void {
  const at = 3 * (step % STEPS_KEPT);
  const [, amountSoFar = 0, perSoFar = 0] = slots[at] === step ? slots.subarray(at) : [];
  slots.set([step, amountSoFar + amount, perSoFar + per], at);
}

function valueAt(slots: Float64Array, step: number): number | null {
  const [held, amount = 0, per = 0] = slots.subarray(3 * (step % STEPS_KEPT));
  return held === step && per > 0 ? amount / per : null;
}
