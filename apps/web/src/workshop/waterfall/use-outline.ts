import { buildTree, type Span, type TraceTree } from '@spanlab/doctor/trace';
import { useMemo, useState } from 'react';
import { withCallPath } from './named-calls';
import { revealed, toggled, UNTOUCHED, visibleRows, type Row } from './rows';

/** A trace as the reader has it: which rows show, and which one is selected. */
export interface Outline {
  tree: TraceTree;
  rows: Row[];
  /** -1 when no row is. */
  selectedIndex: number;
  select: (row?: Row) => void;
  toggle: (row: Row) => void;
  /** Selects a span, and opens whatever hides it. */
  reveal: (spanId: string) => void;
}

export function useOutline(spans: readonly Span[]): Outline {
  const [disclosure, setDisclosure] = useState(UNTOUCHED);
  const [selectedKey, setSelectedKey] = useState<string>();
  const tree = useMemo(() => buildTree(spans.map(withCallPath)), [spans]);
  const rows = useMemo(() => visibleRows(tree.roots, disclosure), [tree, disclosure]);
  const selectedIndex = useMemo(() => rows.findIndex(({ key }) => key === selectedKey), [rows, selectedKey]);
  return {
    tree,
    rows,
    selectedIndex,
    select: (row) => setSelectedKey(row?.key),
    toggle: (row) => setDisclosure(toggled(disclosure, row)),
    reveal(spanId) {
      const node = tree.nodes.find(({ span }) => span.spanId === spanId);
      if (!node) return;
      setDisclosure(revealed(disclosure, node));
      setSelectedKey(spanId);
    },
  };
}
