import { maskIds } from '../conventions/identifiers.js';
import { addressOf } from '../conventions/url.js';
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

/** HTTP calls are all named after their method. Those to different paths are told apart, unless they are a crowd. */
function foldSiblings(siblings: readonly SpanNode[], minRepeats: number): FoldedRow[] {
  const groups = new Map<SpanNode, SpanNode[]>();
  const byName = groupBy(siblings, ({ span }) => `${span.service}\n${span.status}\n${span.name}`);
  for (const named of byName.values()) {
    const byPath = groupBy(named, ({ span }) => maskIds(addressOf(span).path));
    for (const group of byPath.size > minRepeats * 2 ? [named] : byPath.values()) {
      for (const node of group) groups.set(node, group);
    }
  }
  return siblings.flatMap((node) => {
    const group = groups.get(node) ?? [];
    const { startMs, durationMs } = node.span;
    if (group.length < minRepeats) return [{ node, repeats: [node], startMs, durationMs }];
    if (group[0] !== node) return [];
    const endMs = group.reduce((last, { span }) => Math.max(last, endOf(span)), startMs);
    return [{ node, repeats: group, startMs, durationMs: endMs - startMs }];
  });
}
