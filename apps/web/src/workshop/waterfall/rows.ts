import { foldRepeats, type FoldedRow, type SpanNode } from '@spanlab/doctor/trace';

/** One line of a waterfall: a span, or a fold that stands for several repeats of one. */
export interface Row extends FoldedRow {
  key: string;
  isFold: boolean;
  level: number;
  /** Undefined when there is nothing below it. */
  expanded?: boolean;
}

/** What the reader has opened and closed, by span id. Folds start closed, and spans start open. */
export interface Disclosure {
  /** A fold is open when any of its repeats is here. */
  unfolded: ReadonlySet<string>;
  collapsed: ReadonlySet<string>;
}

export const UNTOUCHED: Disclosure = { unfolded: new Set(), collapsed: new Set() };

/** Never recurses, since a trace can be thousands of spans deep. */
export function visibleRows(roots: readonly SpanNode[], { unfolded, collapsed }: Disclosure): Row[] {
  const rows: Row[] = [];
  const pending: { folded: FoldedRow; inset: number }[] = [];
  const schedule = (nodes: readonly SpanNode[], inset: number): void => {
    for (const folded of foldRepeats(nodes).reverse()) pending.push({ folded, inset });
  };
  schedule(roots, 0);
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { folded, inset } = next;
    const { node, repeats } = folded;
    const { spanId } = node.span;
    const isFold = repeats.length > 1;
    const open = isFold ? repeats.some(({ span }) => unfolded.has(span.spanId)) : !collapsed.has(spanId);
    const expanded = isFold || node.children.length > 0 ? open : undefined;
    rows.push({
      ...folded,
      key: isFold ? `fold-${spanId}` : spanId,
      isFold,
      level: node.depth + inset,
      expanded,
    });
    if (isFold || !open) while ((pending.at(-1)?.folded.node.depth ?? -1) > node.depth) pending.pop();
    if (isFold && open) for (const repeat of repeats.toReversed()) schedule([repeat], inset + 1);
  }
  return rows;
}

export function toggled(disclosure: Disclosure, { isFold, repeats, expanded }: Row): Disclosure {
  const name = isFold ? 'unfolded' : 'collapsed';
  const ids = new Set(disclosure[name]);
  const listed = isFold ? !expanded : expanded;
  for (const { span } of repeats) ids[listed ? 'add' : 'delete'](span.spanId);
  return { ...disclosure, [name]: ids };
}

/** Opens whatever hides `node`. */
export function revealed({ unfolded, collapsed }: Disclosure, node: SpanNode): Disclosure {
  const path = withAncestors([node]);
  return {
    unfolded: new Set([...unfolded, ...path]),
    collapsed: new Set([...collapsed].filter((id) => !path.has(id))),
  };
}

/** The ids of these spans and of all above them. */
export function withAncestors(nodes: readonly SpanNode[]): Set<string> {
  const ids = new Set<string>();
  for (const start of nodes) {
    for (let node: SpanNode | undefined = start; node && !ids.has(node.span.spanId); node = node.parent) {
      ids.add(node.span.spanId);
    }
  }
  return ids;
}
