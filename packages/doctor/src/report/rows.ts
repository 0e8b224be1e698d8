import { fact } from '../conventions/attributes.js';
import { maskIds } from '../conventions/identifiers.js';
import { addressOf } from '../conventions/url.js';
import { groupBy } from '../group-by.js';
import type { Finding, Span } from '../model.js';
import { type FoldedRow, foldRepeats, leadingTo } from '../trace/fold.js';
import { buildTree } from '../trace/tree.js';
import { printable } from '../wording.js';

/** One row of a waterfall, in any format. */
export interface Row {
  depth: number;
  /** Not yet fit to print. */
  name: string;
  /** Its number of repeats, and whether it failed. */
  suffix: string;
  /** Where its bar starts and how long it is, as shares of the trace. */
  from: number;
  length: number;
  durationMs: number;
  isMarked: boolean;
}

/** One trace in at most `maxRows` rows. Marked spans and the way down to them are kept first. */
export function rowsOf(
  spans: readonly Span[],
  marked: readonly string[],
  maxRows: number,
): { rows: Row[]; more: number } {
  const tree = buildTree(spans);
  const ids = new Set(marked);
  const leading = leadingTo(ids, tree.roots);
  const all = foldRepeats(tree.roots, undefined, ids);
  const isMarked = (row: FoldedRow): boolean => row.repeats.some(({ span }) => ids.has(span.spanId));
  const leads = (row: FoldedRow): boolean => row.repeats.some((node) => leading.has(node));
  const rank = (row: FoldedRow): number => (isMarked(row) ? 0 : leads(row) ? Math.min(row.node.depth, 1) : 2);
  const ranked = all.map((row) => ({ row, rank: rank(row) }));
  ranked.sort((a, b) => a.rank - b.rank || a.row.node.depth - b.row.node.depth);
  const kept = new Set(ranked.slice(0, maxRows).map(({ row }) => row));
  const rows = all
    .filter((row) => kept.has(row))
    .map((row) => ({
      depth: row.node.depth,
      ...labelOf(row),
      from: (row.startMs - tree.startMs) / tree.durationMs || 0,
      length: row.durationMs / tree.durationMs || 0,
      durationMs: row.durationMs,
      isMarked: isMarked(row),
    }));
  return { rows, more: all.length - rows.length };
}

function labelOf({ node: { span, parent }, repeats }: FoldedRow): Pick<Row, 'name' | 'suffix'> {
  const service = span.service === parent?.span.service ? '' : `${printable(span.service, 20)}: `;
  // An HTTP client's span is named after the method alone.
  const path = span.name === fact(span, 'method') ? ` ${maskIds(addressOf(span).path)}` : '';
  const count = repeats.length > 1 ? ` ×${repeats.length}` : '';
  return { name: service + span.name + path, suffix: count + (span.status === 'error' ? ' (error)' : '') };
}

/** The worst trace of each finding that has spans to mark. */
export function worstTraces(findings: readonly Finding[], spans: readonly Span[]): Map<Finding, Span[]> {
  const drawn = findings.filter(({ spanIds }) => spanIds.length > 0);
  const wanted = new Set(drawn.map(({ traceIds }) => traceIds[0]));
  const traces = groupBy(
    wanted.size > 0 ? spans.filter((span) => wanted.has(span.traceId)) : [],
    (span) => span.traceId,
  );
  return new Map(
    drawn.flatMap((finding) => {
      const trace = traces.get(finding.traceIds[0] ?? '');
      return trace ? [[finding, trace] as const] : [];
    }),
  );
}
