import { fact } from '../conventions/attributes.js';
import { maskIds } from '../conventions/identifiers.js';
import { addressOf } from '../conventions/url.js';
import type { Span } from '../model.js';
import { type FoldedRow, foldRepeats, leadingTo } from '../trace/fold.js';
import { buildTree } from '../trace/tree.js';
import { counted, duration, printable } from '../wording.js';
import type { Layout } from './layout.js';

const MAX_INDENT = 8;

/** One trace in at most `maxRows` rows. Marked spans and the way down to them are kept first. */
export function formatWaterfall(
  spans: readonly Span[],
  marked: readonly string[],
  maxRows: number,
  { width, paint }: Layout,
): string[] {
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
  const rows = all.filter((row) => kept.has(row));

  const labels = rows.map((row) => labelOf(row, Math.floor(width / 2)));
  const labelWidth = Math.max(0, ...labels.map((label) => label.length));
  const barWidth = Math.max(10, Math.min(40, width - labelWidth - 14));
  const column = (ms: number): number => (ms / tree.durationMs) * barWidth || 0;
  const lines = rows.map((row, index) => {
    const from = Math.min(barWidth - 1, Math.floor(column(row.startMs - tree.startMs)));
    const length = Math.min(barWidth - from, Math.max(1, Math.round(column(row.durationMs))));
    const bar = isMarked(row) ? paint('red', '█'.repeat(length)) : paint('dim', '░'.repeat(length));
    const track = ' '.repeat(from) + bar + ' '.repeat(barWidth - from - length);
    return `  ${isMarked(row) ? '>' : ' '} ${labels[index]?.padEnd(labelWidth)} ${track} ${duration(row.durationMs).padStart(7)}`;
  });
  return all.length > rows.length
    ? [...lines, paint('dim', `    and ${counted(all.length - rows.length, 'more row')}`)]
    : lines;
}

function labelOf({ node: { span, parent, depth }, repeats }: FoldedRow, width: number): string {
  const indent = ' '.repeat(Math.min(depth, MAX_INDENT));
  const service = span.service === parent?.span.service ? '' : `${printable(span.service, 20)}: `;
  // An HTTP client's span is named after the method alone.
  const path = span.name === fact(span, 'method') ? ` ${maskIds(addressOf(span).path)}` : '';
  const suffix =
    (repeats.length > 1 ? ` ×${repeats.length}` : '') + (span.status === 'error' ? ' (error)' : '');
  return (
    indent +
    printable(service + span.name + path, Math.max(8, width - indent.length - suffix.length)) +
    suffix
  );
}
