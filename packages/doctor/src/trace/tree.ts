import type { Span } from '../model.js';
import { sort } from '../sort.js';

export interface SpanNode {
  span: Span;
  parent?: SpanNode;
  /** In order of start. */
  children: SpanNode[];
  depth: number;
}

export interface TraceTree {
  /** Spans with no parent in the trace, in order of start. */
  roots: SpanNode[];
  /** Every span once, each parent before its children: the rows of a waterfall. */
  nodes: SpanNode[];
  startMs: number;
  durationMs: number;
}

export function endOf(span: Span): number {
  return span.startMs + span.durationMs;
}

/** Links the spans of one trace. Of repeated ids the first counts, and a cycle is cut. Never recurses. */
export function buildTree(spans: readonly Span[]): TraceTree {
  const byId = new Map<string, SpanNode>();
  for (const span of spans) {
    if (!byId.has(span.spanId)) byId.set(span.spanId, { span, parent: undefined, children: [], depth: -1 });
  }
  const all = sort([...byId.values()], byStart);
  for (const node of all) node.parent = byId.get(node.span.parentSpanId ?? '');
  for (const node of all) measureDepth(node);

  const roots: SpanNode[] = [];
  let endMs = 0;
  for (const node of all) {
    (node.parent?.children ?? roots).push(node);
    endMs = Math.max(endMs, endOf(node.span));
  }
  const startMs = all[0]?.span.startMs ?? 0;
  return { roots, nodes: descend(roots), startMs, durationMs: Math.round((endMs - startMs) * 1000) / 1000 };
}

/** The given nodes and all below them, each parent before its children. */
export function descend(tops: readonly SpanNode[]): SpanNode[] {
  const nodes: SpanNode[] = [];
  const pending = tops.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    nodes.push(node);
    for (let index = node.children.length - 1; index >= 0; index--) {
      pending.push(node.children[index] as SpanNode);
    }
  }
  return nodes;
}

function byStart({ span: a }: SpanNode, { span: b }: SpanNode): number {
  return a.startMs - b.startMs || b.durationMs - a.durationMs || (a.spanId < b.spanId ? -1 : 1);
}

const UNSEEN = -1;
const CLIMBING = -2;

function measureDepth(start: SpanNode): void {
  const { parent } = start;
  if (!parent || parent.depth >= 0) {
    start.depth = parent ? parent.depth + 1 : 0;
    return;
  }
  const path: SpanNode[] = [];
  for (let node: SpanNode | undefined = start; node?.depth === UNSEEN; node = node.parent) {
    node.depth = CLIMBING;
    path.push(node);
    if (node.parent?.depth === CLIMBING) node.parent = undefined;
  }
  for (const node of path.reverse()) node.depth = node.parent ? node.parent.depth + 1 : 0;
}
