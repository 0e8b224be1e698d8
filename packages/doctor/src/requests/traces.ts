import { groupBy } from '../group-by.js';
import type { Span } from '../model.js';
import { buildTree, type TraceTree } from '../trace/tree.js';
import type { Statements } from './call.js';
import { type Request, splitRequests } from './request.js';

export interface Trace extends TraceTree {
  id: string;
  requests: Request[];
}

const BATCH_SPANS = 1000;

export function assembleTraces(spans: readonly Span[]): Trace[] {
  return [...batchesOf(spans)].flat();
}

/** The traces, assembled a few at a time. */
export function* batchesOf(spans: readonly Span[]): Iterable<Trace[]> {
  const statements: Statements = new Map();
  let batch: Trace[] = [];
  let size = 0;
  for (const [id, members] of groupBy(spans, (span) => span.traceId)) {
    const tree = buildTree(members);
    const { roots, nodes, startMs, durationMs } = tree;
    batch.push({ id, roots, nodes, startMs, durationMs, requests: splitRequests(tree, statements) });
    size += nodes.length;
    if (size < BATCH_SPANS) continue;
    yield batch;
    [batch, size] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}
