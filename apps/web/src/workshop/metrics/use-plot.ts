import { useEffect, useRef, type RefObject } from 'react';
import UPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';

export interface Line {
  label: string;
  /** It is drawn on a canvas, so no CSS variable. */
  colour: string;
  values: (number | null)[];
}

export interface Plot {
  timesMs: number[];
  lines: Line[];
  format: (value: number) => string;
  /** The pointer is over this point, or over none. */
  onPoint: (index: number | undefined) => void;
}

const HEIGHT = 190;
const GRID = { stroke: '#8a90a633', width: 1 };

/** Draws the lines into the element that gets the returned ref, and follows its width and the theme. */
export function usePlot(plot: Plot): RefObject<HTMLDivElement | null> {
  const frame = useRef<HTMLDivElement>(null);
  const drawn = useRef<UPlot>(null);
  const latest = useRef(plot);
  const colours = plot.lines.map(({ colour }) => colour).join();

  useEffect(() => {
    latest.current = plot;
  });

  useEffect(() => {
    const element = frame.current;
    if (!element) return;
    const chart = new UPlot(optionsFor(element, latest), dataOf(latest.current), element);
    drawn.current = chart;
    const resized = new ResizeObserver(() => chart.setSize({ width: element.clientWidth, height: HEIGHT }));
    resized.observe(element);
    const themed = new MutationObserver(() => chart.redraw());
    themed.observe(document.documentElement, { attributeFilter: ['data-theme'] });
    return () => {
      resized.disconnect();
      themed.disconnect();
      chart.destroy();
    };
  }, [colours]);

  const data = JSON.stringify(dataOf(plot));
  useEffect(() => drawn.current?.setData(JSON.parse(data)), [data]);
  return frame;
}

function dataOf({ timesMs, lines }: Plot): UPlot.AlignedData {
  return [timesMs, ...lines.map(({ values }) => values)];
}

function optionsFor(element: HTMLElement, latest: RefObject<Plot>): UPlot.Options {
  const style = getComputedStyle(element);
  const axis = { stroke: () => style.color, font: `12px ${style.fontFamily}`, grid: GRID, ticks: GRID };
  const clock = (ms: number, stepMs: number): string =>
    new Date(ms).toLocaleTimeString(undefined, {
      timeStyle: stepMs < 60_000 ? 'medium' : 'short',
      hourCycle: 'h23',
    });
  return {
    width: element.clientWidth,
    height: HEIGHT,
    ms: 1,
    padding: [10, 28, 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false, y: false } },
    scales: {
      y: { range: (_, least, most) => [Math.min(least ?? 0, 0), Math.max(most ?? 0, 0) * 1.1 || 1] },
    },
    axes: [
      {
        ...axis,
        size: 30,
        space: (_plot, _axis, _least, _most, width) => (width < 500 ? 44 : 80),
        values: (_, ticks, _axis, _space, stepMs) => ticks.map((ms) => clock(ms, stepMs)),
      },
      { ...axis, size: 68, values: (_, ticks) => ticks.map(latest.current.format) },
    ],
    series: [
      {},
      ...latest.current.lines.map(({ colour }) => ({
        stroke: colour,
        width: 2,
        spanGaps: true,
        points: { show: true, size: 4, fill: colour },
      })),
    ],
    hooks: { setCursor: [({ cursor }) => latest.current.onPoint(cursor.idx ?? undefined)] },
  };
}
