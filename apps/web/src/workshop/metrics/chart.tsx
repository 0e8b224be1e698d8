import type { Period } from '@spanlab/receiver/protocol';
import { useState, type CSSProperties, type KeyboardEvent, type ReactNode } from 'react';
import { ClockTime } from '@/formats/clock-time';
import { linkTo } from '@/workshop/live/views';
import { useSource } from '@/workshop/live/source';
import { usePlot, type Line } from './use-plot';

/** Each can be seen on a light and on a dark page. */
export const COLOURS = [
  '#6366f1',
  '#d97706',
  '#e11d48',
  '#059669',
  '#0891b2',
  '#a855f7',
  '#65a30d',
  '#db2777',
  '#64748b',
  '#b45309',
];

interface ChartProps {
  title: string;
  period: Period;
  lines: Line[];
  format: (value: number) => string;
  /** The search that finds the traces behind a point, but for its time. */
  traces: Record<string, string | undefined>;
}

/** The legend has the values of one point: the one that was last pointed at, or else the newest. */
export function Chart({ title, period, lines, format, traces }: ChartProps): ReactNode {
  const { fromMs, stepMs, steps } = period;
  const timesMs = Array.from({ length: steps }, (_, n) => fromMs + n * stepMs);
  const [pointedMs, setPointedMs] = useState(0);
  // The present step is still filling, so some lines have no point in it yet.
  const filled = timesMs.map((_, n) => lines.filter(({ values }) => values[n] != null).length);
  const last = filled.findLastIndex(Boolean);
  const newest = (filled[last - 1] ?? 0) > (filled[last] ?? 0) ? last - 1 : last;
  const index = timesMs.includes(pointedMs) ? timesMs.indexOf(pointedMs) : newest < 0 ? steps - 1 : newest;
  const atMs = fromMs + index * stepMs;
  const link = linkTo(`${useSource().pages}/traces`, { ...traces, fromMs: atMs, toMs: atMs + stepMs });
  const point = (n: number | undefined): void => setPointedMs((before) => timesMs[n ?? -1] ?? before);
  const frame = usePlot({ timesMs, lines, format, onPoint: point });

  function onKeyDown(event: KeyboardEvent): void {
    const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (move && !event.altKey) point(index + move);
  }

  return (
    <figure className="chart" aria-label={title}>
      <figcaption className="spread">
        <h3>{title}</h3>
        <a
          className="small"
          href={link}
          onKeyDown={onKeyDown}
          title="The left and right keys select a point in time"
        >
          Traces at <ClockTime at={atMs} />
        </a>
      </figcaption>
      <div ref={frame} className="plot" aria-hidden="true" onClick={() => location.assign(link)} />
      <ul className="chart-legend small">
        {lines.map(({ label, colour, values }, n) => (
          <li key={n} style={{ '--service': colour } as CSSProperties}>
            <bdi className="service">{label}</bdi>{' '}
            <strong>{values[index] == null ? '–' : format(values[index])}</strong>
          </li>
        ))}
      </ul>
    </figure>
  );
}
