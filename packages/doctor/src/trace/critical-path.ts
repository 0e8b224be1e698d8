import { endOf, type SpanNode } from './tree.js';

/** A stretch of time in which the request waited for this span and for none of its children. */
export interface PathSegment {
  spanId: string;
  startMs: number;
  durationMs: number;
}

/** Clocks that step by the millisecond can put a child's end this far past its parent's. */
const SLACK_MS = 1;
const MAX_CLIMB = 100;

/** The work that decided how long `root` took, in order of time. The segments add up to its duration. */
export function criticalPath(root: SpanNode): PathSegment[] {
  const segments: PathSegment[] = [];
  walkCriticalPath(root, ({ span }, startMs, durationMs) => {
    segments.push({ spanId: span.spanId, startMs, durationMs });
  });
  return segments.sort((a, b) => a.startMs - b.startMs);
}

/**
 * Walks back from the end of each span, always into the child that finished last. Children are clipped to
 * their parent, so clock skew cannot add time.
 */
export function walkCriticalPath(
  root: SpanNode,
  visit: (node: SpanNode, startMs: number, durationMs: number) => void,
  enters: (child: SpanNode) => boolean = isAwaited,
): void {
  const awaited = awaitedBy(root, enters);
  const pending = [{ node: root, from: root.span.startMs, to: endOf(root.span) }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, from } = next;
    let cursor = next.to;
    const lastFirst = (awaited.get(node) ?? []).sort((a, b) => endOf(b.span) - endOf(a.span));
    for (const child of lastFirst) {
      const start = Math.max(child.span.startMs, from);
      const end = Math.min(endOf(child.span), cursor);
      if (end <= start) continue;
      if (cursor > end) visit(node, end, cursor - end);
      pending.push({ node: child, from: start, to: end });
      cursor = start;
    }
    if (cursor > from) visit(node, from, cursor - from);
  }
}

/**
 * What each span waits for. That is its children, but a span may hand work on and end: a GraphQL resolver ends
 * before those of its fields start. The nearest span above that outlasts such work is the one that waits for it.
 */
function awaitedBy(root: SpanNode, enters: (child: SpanNode) => boolean): Map<SpanNode, SpanNode[]> {
  const awaited = new Map<SpanNode, SpanNode[]>();
  const waiters = new Map<SpanNode, SpanNode>();
  const waiterFor = ({ span }: SpanNode, parent: SpanNode): SpanNode => {
    let waiter: SpanNode | undefined = parent;
    for (let steps = 0; waiter && steps < MAX_CLIMB; steps++, waiter = waiters.get(waiter)) {
      if (waiter.span.service !== span.service) break;
      if (endOf(span) <= endOf(waiter.span) + SLACK_MS && span.startMs < endOf(waiter.span)) return waiter;
      if (waiter.span.kind !== 'internal') break;
    }
    return parent;
  };
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    for (const child of node.children) {
      if (!enters(child)) continue;
      const waiter = waiterFor(child, node);
      const others = awaited.get(waiter);
      if (others) others.push(child);
      else awaited.set(waiter, [child]);
      if (child.children.length === 0) continue;
      waiters.set(child, waiter);
      pending.push(child);
    }
  }
  return awaited;
}

/** A queued job is not waited for. Nor is a browser's page load, which is a child of the request inside it. */
function isAwaited({ span, parent }: SpanNode): boolean {
  if (span.kind === 'server' || !parent) return true;
  const surrounds = span.startMs < parent.span.startMs && endOf(span) > endOf(parent.span);
  return span.kind !== 'consumer' && !(surrounds && span.service !== parent.span.service);
}
