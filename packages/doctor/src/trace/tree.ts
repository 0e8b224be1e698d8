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

/** Depths that are not yet known. */
const UNSEEN = -1;
const CLIMBING = -2;

export function endOf(span: Pick<Span, 'startMs' | 'durationMs'>): number {
  return span.startMs + span.durationMs;
}

/** A span apart from its trace. */
export function alone(span: Span): SpanNode {
  return { span, parent: undefined, children: [], depth: 0 };
}

/** Links the spans of one trace. Of repeated ids the first counts, and a cycle is cut. Never recurses. */
export function buildTree(spans: readonly Span[]): TraceTree {
  const byId = new Map<string, SpanNode>();
  for (const span of spans) {
    if (!byId.has(span.spanId))
      byId.set(span.spanId, { span, parent: undefined, children: [], depth: UNSEEN });
  }
  for (const node of byId.values()) node.parent = byId.get(node.span.parentSpanId ?? '');

  const roots: SpanNode[] = [];
  let startMs = spans[0]?.startMs ?? 0;
  let endMs = 0;
  for (const node of byId.values()) {
    if (node.depth === UNSEEN) measureDepth(node);
    (node.parent?.children ?? roots).push(node);
    startMs = Math.min(startMs, node.span.startMs);
    endMs = Math.max(endMs, endOf(node.span));
  }
  for (const { children } of byId.values()) sort(children, byStart);
  sort(roots, byStart);
  return { roots, nodes: descend(roots), startMs, durationMs: Math.round((endMs - startMs) * 1000) / 1000 };
}

/** The given nodes and all below them, each parent before its children. */
function descend(tops: readonly SpanNode[]): SpanNode[] {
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

function measureDepth(start: SpanNode): void {
  const { parent } = start;
  if (!parent || parent.depth >= 0) {
    start.depth = parent ? parent.depth + 1 : 0;
    return;
  }
  const path: SpanNode[] = [];
  let top: SpanNode | undefined = start;
  for (; top?.depth === UNSEEN; top = top.parent) {
    top.depth = CLIMBING;
    path.push(top);
  }
  if (top?.depth === CLIMBING) return cutCycle(path, top);
  for (const node of path.reverse()) node.depth = node.parent ? node.parent.depth + 1 : 0;
}

/** `path` climbs into a cycle at `entry`. The cycle's earliest span becomes a root, whatever the input's order. */
function cutCycle(path: SpanNode[], entry: SpanNode): void {
  const earliest = path.slice(path.indexOf(entry)).reduce((a, b) => (byStart(a, b) < 0 ? a : b));
  earliest.parent = undefined;
  for (const node of path) node.depth = UNSEEN;
  for (const node of path) measureDepth(node);
}
