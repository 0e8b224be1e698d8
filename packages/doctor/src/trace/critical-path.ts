import { endOf, type SpanNode } from './tree.js';

/** A stretch of time in which the request waited for this span and for none of its children. */
export interface PathSegment {
  spanId: string;
  startMs: number;
  durationMs: number;
}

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
  const pending = [{ node: root, from: root.span.startMs, to: endOf(root.span) }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, from } = next;
    let cursor = next.to;
    const lastFirst = node.children.filter(enters).sort((a, b) => endOf(b.span) - endOf(a.span));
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

/** A queued job is not waited for. Nor is a browser's page load, which is a child of the request inside it. */
function isAwaited({ span, parent }: SpanNode): boolean {
  if (span.kind === 'server' || !parent) return true;
  const surrounds = span.startMs < parent.span.startMs && endOf(span) > endOf(parent.span);
  return span.kind !== 'consumer' && !(surrounds && span.service !== parent.span.service);
}
