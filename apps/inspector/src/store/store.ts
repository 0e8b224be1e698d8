import { AlertBoard } from '../alerts/board.js';
import type { Settings } from '../settings.js';
import { SeriesTable } from './series.js';
import { Tally } from './tally.js';
import { TraceWindow } from './window.js';

/** Everything that the inspector remembers. */
export interface Store {
  window: TraceWindow;
  series: SeriesTable;
  alerts: AlertBoard;
  received: { spans: Tally; sentryItems: Tally; logs: number; metricPoints: number; errors: number };
}

export function createStore({ maxBytes, maxTraces, maxSeries }: Settings): Store {
  return {
    window: new TraceWindow(maxBytes, maxTraces),
    series: new SeriesTable(maxSeries),
    alerts: new AlertBoard(),
    received: { spans: new Tally(), sentryItems: new Tally(), logs: 0, metricPoints: 0, errors: 0 },
  };
}
