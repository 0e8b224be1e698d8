import { AlertBoard } from '../alerts/board.js';
import type { Settings } from '../settings.js';
import { CallGraph } from '../trends/calls.js';
import { MetricHistory } from '../trends/history.js';
import { Operations } from '../trends/operations.js';
import { SeriesTable } from './series.js';
import { TraceWindow } from './window.js';

const MAX_NAMES = 200;
const MAX_NAME_LENGTH = 200;
const OTHER = '(other)';

/** Counts by a name that a sender chose, and so bounds the names: the rest are counted as "(other)". */
class Tally {
  readonly #counts = new Map<string, number>();
  total = 0;

  add(name: string): void {
    const fits = this.#counts.has(name) || (this.#counts.size < MAX_NAMES && name.length <= MAX_NAME_LENGTH);
    const key = fits ? name : OTHER;
    this.#counts.set(key, (this.#counts.get(key) ?? 0) + 1);
    this.total++;
  }

  byName(): Record<string, number> {
    return Object.fromEntries(this.#counts);
  }
}

/** Everything that the inspector remembers. */
export interface Store {
  window: TraceWindow;
  series: SeriesTable;
  history: MetricHistory;
  operations: Operations;
  calls: CallGraph;
  alerts: AlertBoard;
  received: { spans: Tally; sentryItems: Tally; logs: number; metricPoints: number; errors: number };
}

export function createStore({ maxBytes, maxTraces, maxSeries }: Settings): Store {
  return {
    window: new TraceWindow(maxBytes, maxTraces),
    series: new SeriesTable(maxSeries),
    history: new MetricHistory(),
    operations: new Operations(),
    calls: new CallGraph(),
    alerts: new AlertBoard(),
    received: { spans: new Tally(), sentryItems: new Tally(), logs: 0, metricPoints: 0, errors: 0 },
  };
}
