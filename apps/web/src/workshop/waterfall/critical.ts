import { criticalPath, type PathSegment, type TraceTree } from '@spanlab/doctor/trace';

/** The critical path of the trace's longest root, by span id. */
export function criticalSegments({ roots }: TraceTree): Map<string, PathSegment[]> {
  const [root] = roots.toSorted((a, b) => b.span.durationMs - a.span.durationMs);
  return Map.groupBy(root ? criticalPath(root) : [], ({ spanId }) => spanId);
}
