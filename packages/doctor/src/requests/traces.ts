import { groupBy } from '../group-by.js';
import type { Span } from '../model.js';
import { buildTree, type TraceTree } from '../trace/tree.js';
import type { Statements } from './call.js';
import { type Request, splitRequests } from './request.js';

export interface Trace extends TraceTree {
  id: string;
  requests: Request[];
}

export function assembleTraces(spans: readonly Span[]): Trace[] {
  const statements: Statements = new Map();
  return Array.from(
    groupBy(spans, (span) => span.traceId),
    ([id, members]) => {
      const tree = buildTree(members);
      const { roots, nodes, startMs, durationMs } = tree;
      return { id, roots, nodes, startMs, durationMs, requests: splitRequests(tree, statements) };
    },
  );
}
