import { defaultRangeExtractor, useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useId, useMemo, useRef, useState, type ReactNode } from 'react';
import { formatDuration } from '@/formats/figures';
import { criticalSegments } from './critical';
import { handleKey } from './keys';
import { withAncestors, type Row } from './rows';
import { place, ticksOf, type Scale } from './scale';
import type { Outline } from './use-outline';
import { WaterfallRow } from './waterfall-row';

const ROW_REM = 1.6;

interface WaterfallProps {
  label: string;
  outline: Outline;
  scale: Scale;
  traceId?: string;
  /** The ids of the spans that findings name. */
  atFault: ReadonlySet<string>;
  ticks: number;
}

/** Only the rows in view are in the page, so a trace of any size scrolls alike. */
export function Waterfall({ label, outline, scale, traceId, atFault, ticks }: WaterfallProps): ReactNode {
  const { tree, rows, selectedIndex, select, toggle } = outline;
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const [rowHeight] = useState(() =>
    Math.round(ROW_REM * parseFloat(getComputedStyle(document.documentElement).fontSize)),
  );
  const list = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    overscan: 8,
    // aria-activedescendant must name a row that exists, wherever the reader has scrolled.
    rangeExtractor: (range) =>
      [...new Set([...defaultRangeExtractor(range), Math.max(selectedIndex, 0)])].sort((a, b) => a - b),
  });
  useEffect(() => {
    if (selectedIndex >= 0) list.scrollToIndex(selectedIndex);
  }, [list, selectedIndex]);

  const critical = useMemo(() => criticalSegments(tree), [tree]);
  const aboveFault = useMemo(
    () => withAncestors(tree.nodes.filter(({ span }) => atFault.has(span.spanId))),
    [tree, atFault],
  );
  // A closed row answers for what it hides.
  const isAtFault = ({ repeats, expanded }: Row): boolean =>
    repeats.some(({ span }) => (expanded === false ? aboveFault : atFault).has(span.spanId));

  return (
    <div className="waterfall">
      <div className="axis" aria-hidden="true">
        <div>
          {ticksOf(scale.startMs - tree.startMs, scale.durationMs, ticks).map((ms) => (
            <span
              key={ms}
              style={{ left: `${place({ startMs: tree.startMs + ms, durationMs: 0 }, scale).left}%` }}
            >
              {formatDuration(ms)}
            </span>
          ))}
        </div>
      </div>
      <div
        ref={scroller}
        className="rows"
        role="tree"
        tabIndex={0}
        aria-label={label}
        aria-activedescendant={selectedIndex >= 0 ? `${id}-${selectedIndex}` : undefined}
        onKeyDown={(event) => {
          if (!event.altKey && !event.metaKey && handleKey(event.key, outline)) event.preventDefault();
        }}
      >
        <div style={{ height: list.getTotalSize() }}>
          {list.getVirtualItems().map(({ index, start }) => {
            const row = rows[index];
            if (!row) return null;
            return (
              <WaterfallRow
                key={row.key}
                id={`${id}-${index}`}
                top={start}
                height={rowHeight}
                atFault={isAtFault(row)}
                selected={index === selectedIndex}
                {...{ row, scale, critical, traceId, select, toggle }}
              />
            );
          })}
        </div>
      </div>
    </div>
  );
}
