import type { PathSegment } from '@spanlab/doctor/trace';
import { memo, type CSSProperties, type ReactNode } from 'react';
import { formatDuration } from '@/formats/figures';
import { RowBar } from './row-bar';
import { RowName } from './row-name';
import type { Row } from './rows';
import type { Scale } from './scale';
import { serviceStyle } from './service-name';
import type { Outline } from './use-outline';

interface WaterfallRowProps extends Pick<Outline, 'select' | 'toggle'> {
  id: string;
  row: Row;
  top: number;
  height: number;
  scale: Scale;
  critical: ReadonlyMap<string, PathSegment[]>;
  traceId?: string;
  atFault: boolean;
  selected: boolean;
}

/** Memoised, so that scrolling renders only the rows that come into view. */
export const WaterfallRow = memo(function WaterfallRow(props: WaterfallRowProps): ReactNode {
  const { id, row, top, height, scale, critical, traceId, atFault, selected, select, toggle } = props;
  const { service, status } = row.node.span;
  return (
    <div
      id={id}
      role="treeitem"
      aria-level={row.level + 1}
      aria-expanded={row.expanded}
      aria-selected={selected}
      data-at-fault={atFault || undefined}
      data-status={status}
      style={{ ...serviceStyle(service), '--level': row.level, top, height } as CSSProperties}
      onClick={() => select(row)}
    >
      <span className="row-name">
        <span className="twisty" onClick={() => row.expanded !== undefined && toggle(row)} />
        <RowName row={row} traceId={traceId} atFault={atFault} />
      </span>
      <span className="row-time">{formatDuration(row.durationMs)}</span>
      <RowBar
        row={row}
        scale={scale}
        critical={row.repeats.flatMap(({ span }) => critical.get(span.spanId) ?? [])}
      />
    </div>
  );
});
