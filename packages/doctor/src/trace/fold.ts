import { groupBy } from '../group-by.js';
import { endOf, type SpanNode } from './tree.js';

/** One row of a waterfall: a span, or a set of siblings that repeat one another. */
export interface FoldedRow {
  /** The first of the repeats. The rows below it are its children. */
  node: SpanNode;
  /** All that the row stands for, `node` included. */
  repeats: SpanNode[];
  startMs: number;
  /** From the first start to the last end. */
  durationMs: number;
}

/** Waterfall rows in which `minRepeats` or more siblings of one name, service and status share a row. */
export function foldRepeats(roots: readonly SpanNode[], minRepeats = 5): FoldedRow[] {
  const rows: FoldedRow[] = [];
  const pending = foldSiblings(roots, minRepeats).reverse();
  for (let row = pending.pop(); row; row = pending.pop()) {
    rows.push(row);
    for (const child of foldSiblings(row.node.children, minRepeats).reverse()) pending.push(child);
  }
  return rows;
}

function foldSiblings(siblings: readonly SpanNode[], minRepeats: number): FoldedRow[] {
  const keyOf = ({ span }: SpanNode): string => `${span.service}\n${span.status}\n${span.name}`;
  const groups = groupBy(siblings, keyOf);
  return siblings.flatMap((node) => {
    const group = groups.get(keyOf(node)) ?? [];
    const { startMs, durationMs } = node.span;
    if (group.length < minRepeats) return [{ node, repeats: [node], startMs, durationMs }];
    if (group[0] !== node) return [];
    const endMs = group.reduce((last, { span }) => Math.max(last, endOf(span)), startMs);
    return [{ node, repeats: group, startMs, durationMs: endMs - startMs }];
  });
}
