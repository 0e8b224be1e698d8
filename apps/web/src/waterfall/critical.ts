import { criticalPath, type PathSegment, type SpanNode, type TraceTree } from '@spanlab/doctor/trace';

/** A browser learns of its trace from the HTML, so its page load hangs below the request that it surrounds. */
function surrounds({ span: child }: SpanNode, { span: parent }: SpanNode): boolean {
  return child.kind !== 'server' && child.service !== parent.service && child.startMs < parent.startMs;
}

/** The critical path of the trace's longest root, by span id. */
export function criticalSegments({ roots }: TraceTree): Map<string, PathSegment[]> {
  const [root] = roots.toSorted((a, b) => b.span.durationMs - a.span.durationMs);
  if (!root) return new Map();
  const children = root.children.filter((child) => !surrounds(child, root));
  return Map.groupBy(criticalPath({ ...root, children }), ({ spanId }) => spanId);
}
