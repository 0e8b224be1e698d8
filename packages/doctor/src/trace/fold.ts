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

/**
 * Waterfall rows in which `minRepeats` or more siblings of one name, service and status share a row. The spans
 * with the `marked` ids, and the way down to them, never hide behind a sibling that is not marked.
 */
export function foldRepeats(
  roots: readonly SpanNode[],
  minRepeats = 5,
  marked: ReadonlySet<string> = new Set(),
): FoldedRow[] {
  const leading = leadingTo(marked, roots);
  const rows: FoldedRow[] = [];
  const pending = foldSiblings(roots, minRepeats, leading).reverse();
  for (let row = pending.pop(); row; row = pending.pop()) {
    rows.push(row);
    for (const child of foldSiblings(row.node.children, minRepeats, leading).reverse()) pending.push(child);
  }
  return rows;
}

/** The marked spans and all above them. */
export function leadingTo(marked: ReadonlySet<string>, roots: readonly SpanNode[]): Set<SpanNode> {
  const leading = new Set<SpanNode>();
  const pending = marked.size > 0 ? [...roots] : [];
  for (let node = pending.pop(); node; node = pending.pop()) {
    for (const child of node.children) pending.push(child);
    if (!marked.has(node.span.spanId)) continue;
    for (let above: SpanNode | undefined = node; above && !leading.has(above); above = above.parent) {
      leading.add(above);
    }
  }
  return leading;
}

/** HTTP calls are all named after their method. Those to different paths are told apart, unless they are a crowd. */
function foldSiblings(
  siblings: readonly SpanNode[],
  minRepeats: number,
  leading: Set<SpanNode>,
): FoldedRow[] {
  const groups = new Map<SpanNode, SpanNode[]>();
  const byName = groupBy(
    siblings,
    (node) => `${leading.has(node)}\n${node.span.service}\n${node.span.status}\n${node.span.name}`,
  );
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
